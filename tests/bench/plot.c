#include "tests/bench/plot.h"

#include <math.h>

#include "protocol/svg/text.h"
#include "tests/bench/bench.h"

static const struct svg_box PAGE = {0, 0, 720, 400};
static const struct svg_box FIELD = {90, 24, 590, 320};

/* The ranges of both axes, as powers of ten. */
struct axes {
    double left, right, bottom, top;
};

static struct svg_point place(const struct axes *axes, double size, double ms) {
    return (struct svg_point){FIELD.x + FIELD.width * (log10(size) - axes->left) / (axes->right - axes->left),
                              FIELD.y + FIELD.height * (axes->top - log10(ms)) / (axes->top - axes->bottom)};
}

static void draw_line(struct svg *svg, struct svg_point from, struct svg_point to, const char *colour, double width) {
    svg_put(svg, "<path d=\"M%f %fL%f %f\"", from.x, from.y, to.x, to.y);
    svg_end_shape(svg, &(struct svg_paint){"none", colour, width, NULL});
}

static void write_at(struct svg *svg, const char *text, struct svg_point point, enum svg_align align,
                     const char *colour) {
    static const double room = 300;
    const double shifts[] = {[SVG_CENTRE] = room / 2, [SVG_LEFT] = 0, [SVG_RIGHT] = room};
    svg_text(svg, text, (struct svg_box){point.x - shifts[align], point.y - 10, room, 20},
             (struct svg_font){.size = 13, .colour = colour, .align = align});
}

static void draw_axes(struct svg *svg, const struct axes *axes, const double *sizes, size_t count) {
    static const char ink[] = "#434c5e";
    for (int power = (int)axes->bottom; power <= axes->top; power++) {
        double y = place(axes, 1, pow(10, power)).y;
        char text[32];
        snprintf(text, sizeof text, "%g %s", pow(10, power < 3 ? power : power - 3), power < 3 ? "ms" : "s");
        draw_line(svg, (struct svg_point){FIELD.x, y}, (struct svg_point){FIELD.x + FIELD.width, y}, "#e1e5ee", 1);
        write_at(svg, text, (struct svg_point){FIELD.x - 14, y}, SVG_RIGHT, ink);
    }
    double below = FIELD.y + FIELD.height + 18;
    for (size_t i = 0; i < count; i++)
        write_at(svg, FIGURE(sizes[i]), (struct svg_point){place(axes, sizes[i], 1).x, below}, SVG_CENTRE, ink);
    write_at(svg, "nodes", (struct svg_point){FIELD.x + FIELD.width / 2, below + 22}, SVG_CENTRE, ink);
}

/* The name goes by the first point: above the line, or for the lowest series below it. */
static void draw_series(struct svg *svg, const struct axes *axes, const double *sizes, size_t count,
                        const struct series *series, bool lowest) {
    for (size_t i = 0; i < count && isfinite(series->ms[i]); i++) {
        struct svg_point point = place(axes, sizes[i], series->ms[i]);
        svg_outline(svg, SHAPE_ELLIPSE, (struct svg_box){point.x - 4, point.y - 4, 8, 8},
                    &(struct svg_paint){series->colour, "none", 0, NULL});
        if (i > 0)
            draw_line(svg, place(axes, sizes[i - 1], series->ms[i - 1]), point, series->colour, 2);
        else
            write_at(svg, series->name, (struct svg_point){point.x + 8, point.y + (lowest ? 16 : -16)}, SVG_LEFT,
                     series->colour);
    }
    svg_put(svg, "\n");
}

void plot_times(const char *path, const double *sizes, size_t count, const struct series *series, size_t series_count) {
    struct axes axes = {log10(sizes[0]), log10(sizes[count - 1]), INFINITY, -INFINITY};
    for (size_t i = 0; i < series_count * count; i++) {
        double power = log10(series[i / count].ms[i % count]);
        if (isfinite(power)) {
            axes.bottom = fmin(axes.bottom, floor(power - 0.3));
            axes.top = fmax(axes.top, ceil(power));
        }
    }
    struct svg svg = {.out = fopen(path, "w")};
    if (!svg.out)
        err(EXIT_FAILURE, "%s", path);
    svg_put(&svg,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%f\" height=\"%f\" viewBox=\"0 0 %f %f\" "
            "font-family=\"%s\" text-anchor=\"middle\">\n",
            PAGE.width, PAGE.height, PAGE.width, PAGE.height, TEXT_FONT_FAMILY);
    svg_rectangle(&svg, PAGE, 0, &(struct svg_paint){"#ffffff", "none", 0, NULL});
    draw_axes(&svg, &axes, sizes, count);
    for (size_t i = 0; i < series_count; i++)
        draw_series(&svg, &axes, sizes, count, &series[i], i == 0);
    svg_put(&svg, "</svg>\n");
    fclose(svg.out);
}
