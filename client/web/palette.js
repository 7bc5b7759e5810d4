/** The colours on offer. They are stored as `data.style.fill`, which the SVG export draws too. */
export const FILLS = {
  Blue: '#dbeafe',
  Green: '#d1fae5',
  Amber: '#ffedcc',
  Red: '#ffe0e3',
  Violet: '#ebe5ff',
};
