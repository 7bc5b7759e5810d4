import { BaseEdge, getBezierPath, getSmoothStepPath } from '@xyflow/react';
import { createElement } from 'react';

/** @import { EdgeProps } from '@xyflow/react' */
/** @import { Route } from './view.js' */

/**
 * Draws layoutd's route, or React Flow's own line while one of the ends is dragged.
 * @param {EdgeProps} props
 * @returns {import('react').ReactElement}
 */
export function LayoutdEdge(props) {
  const { id, style, markerStart, markerEnd, interactionWidth } = props;
  const { label, labelStyle, labelShowBg, labelBgStyle, labelBgPadding, labelBgBorderRadius } = props;
  const route = /** @type {Route | undefined} */ (props.data?.route);
  const [curve, middleX, middleY] = (props.data?.routing === 'orthogonal' ? getSmoothStepPath : getBezierPath)(props);
  return createElement(BaseEdge, {
    ...{ id, style, markerStart, markerEnd, interactionWidth },
    ...{ label, labelStyle, labelShowBg, labelBgStyle, labelBgPadding, labelBgBorderRadius },
    path: route?.path ?? curve,
    labelX: route?.label?.x ?? middleX,
    labelY: route?.label?.y ?? middleY,
  });
}

/** For `<ReactFlow edgeTypes>`. */
export const edgeTypes = { layoutd: LayoutdEdge };
