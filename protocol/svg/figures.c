#include "protocol/svg/figures.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#define BOX "M0 0L1 0L1 1L0 1Z"
#define DOCUMENT "M0 0L1 0L1 1-7C.65 1-20 .35 1+9 0 1-5Z"
#define CYLINDER "M0 0+6C0 0-2 1 0-2 1 0+6L1 1-6C1 1+2 0 1+2 0 1-6Z"
#define LID "M0 0+6C0 0+14 1 0+14 1 0+6"
#define LEFT_BRACE "M0+10 0Q0+5 0 0+5 0+6L0+5 .5-6Q0+5 .5 0 .5Q0+5 .5 0+5 .5+6L0+5 1-6Q0+5 1 0+10 1"
#define RIGHT_BRACE "M1-10 0Q1-5 0 1-5 0+6L1-5 .5-6Q1-5 .5 1 .5Q1-5 .5 1-5 .5+6L1-5 1-6Q1-5 1 1-10 1"
#define ROUND_END "L1-.5r 0C1-.224r 0 1 .224 1 .5C1 .776 1-.224r 1 1-.5r 1"

/* Paths in which each coordinate is a share of the box, and then perhaps an offset: in pixels, or with "r" in lengths
 * of the box's shorter side. */
static const struct {
    const char *name, *body, *lines;
} figures[] = {
    {"cylinder", CYLINDER, LID},
    {"disk", CYLINDER, LID "M0 0+11C0 0+19 1 0+19 1 0+11"},
    {"drum", "M0+6 0L1-6 0C1+2 0 1+2 1 1-6 1L0+6 1C0-2 1 0-2 0 0+6 0Z", "M1-6 0C1-14 0 1-14 1 1-6 1"},
    {"bucket", "M0 0+6C0 0-2 1 0-2 1 0+6L1-10 1-4C1-10 1+1 0+10 1+1 0+10 1-4Z", LID},
    {"note", "M0 0L1-8 0L1 0+8L1 1L0 1Z", "M1-8 0L1-8 0+8L1 0+8"},
    {"box3d", "M0 0+4L0+4 0L1 0L1 1-4L1-4 1L0 1Z", "M0 0+4L1-4 0+4L1-4 1M1-4 0+4L1 0"},
    {"underline", NULL, "M0 1L1 1"},
    {"stadium", "M0+.5r 0" ROUND_END "L0+.5r 1C0+.224r 1 0 .776 0 .5C0 .224 0+.224r 0 0+.5r 0Z", NULL},
    {"delay", "M0 0" ROUND_END "L0 1Z", NULL},
    {"display", "M0 .5L0+14 0" ROUND_END "L0+14 1Z", NULL},
    {"subroutine", BOX, "M0+7 0L0+7 1M1-7 0L1-7 1"},
    {"lined", BOX, "M0+7 0L0+7 1"},
    {"divided", BOX, "M0 0+9L1 0+9"},
    {"window", BOX, "M0 0+8L1 0+8M0+8 0L0+8 1"},
    {"browser", BOX, "M0 0+12L1 0+12M0+5 0+6L0+8 0+6M0+11 0+6L0+14 0+6M0+20 0+6L1-6 0+6"},
    {"console", BOX, "M0+5 0+5L0+9 0+8L0+5 0+11M0+11 0+11L0+17 0+11"},
    {"tagged", BOX, "M1-11 1L1 1-11"},
    {"card", "M0+11 0L1 0L1 1L0 1L0 0+11Z", NULL},
    {"store", NULL, "M0 0L1 0M0 1L1 1"},
    {"stack", "M0 0+8L0+4 0+8L0+4 0+4L0+8 0+4L0+8 0L1 0L1 1-8L1-4 1-8L1-4 1-4L1-8 1-4L1-8 1L0 1Z",
     "M0+4 0+8L1-8 0+8L1-8 1-4M0+8 0+4L1-4 0+4L1-4 1-8"},
    {"document", DOCUMENT, NULL},
    {"lined_document", DOCUMENT, "M0+7 0L0+7 1-3"},
    {"tagged_document", DOCUMENT, "M1-14 1-10L1 1-22"},
    {"documents",
     "M0 0+8L0+4 0+8L0+4 0+4L0+8 0+4L0+8 0L1 0L1 1-15L1-4 1-15L1-4 1-11L1-8 1-11L1-8 1-7C.6 1-20 .35 1+9 0 1-5Z",
     "M0+4 0+8L1-8 0+8L1-8 1-11M0+8 0+4L1-4 0+4L1-4 1-15"},
    {"tape", "M0 0+5C.35 0+20 .65 0-10 1 0+5L1 1-5C.65 1-20 .35 1+10 0 1-5Z", NULL},
    {"stored_data", "M0+8 0L1 0C1-10 .2 1-10 .8 1 1L0+8 1C0-2 .8 0-2 .2 0+8 0Z", NULL},
    {"left_brace", NULL, LEFT_BRACE},
    {"right_brace", NULL, RIGHT_BRACE},
    {"braces", NULL, LEFT_BRACE RIGHT_BRACE},
    {"cloud",
     "M.15 .3C.12 .02 .36 .0 .42 .12C.5 -.06 .72 -.02 .74 .16C.9 .08 .98 .24 .93 .38C1.04 .48 1.01 .74 .87 .76"
     "C.87 1 .66 1 .6 .9C.52 1.05 .32 1.02 .29 .86C.14 .96 .04 .82 .08 .68C-.04 .6 -.02 .3 .15 .3Z",
     NULL},
    {"person",
     "M0+8 0+22L1-8 0+22Q1 0+22 1 0+30L1 1L0 1L0 0+30Q0 0+22 0+8 0+22Z"
     "M.5 0C.5+15 0 .5+15 0+22 .5 0+22C.5-15 0+22 .5-15 0 .5 0Z",
     NULL},
    {"crossed", "M.5 0C.776 0 1 .224 1 .5C1 .776 .776 1 .5 1C.224 1 0 .776 0 .5C0 .224 .224 0 .5 0Z",
     "M.146 .146L.854 .854M.854 .146L.146 .854"},
};

static void draw_path(struct svg *svg, const char *path, struct svg_box box, const struct svg_paint *paint) {
    svg_put(svg, "<path d=\"");
    bool is_x = true;
    for (char *at = (char *)path; *at;) {
        if (isupper((unsigned char)*at) || *at == ' ') {
            svg_put_text(svg, at++, 1);
            continue;
        }
        double share = strtod(at, &at), offset = *at == '+' || *at == '-' ? strtod(at, &at) : 0;
        offset *= *at == 'r' ? fmin(box.width, box.height) : 1;
        at += *at == 'r';
        svg_put(svg, "%f", offset + (is_x ? box.x + share * box.width : box.y + share * box.height));
        is_x = !is_x;
    }
    svg_put(svg, "\"");
    svg_end_shape(svg, paint);
}

bool svg_figure(struct svg *svg, const char *name, struct svg_box box, const struct svg_paint *paint) {
    for (size_t i = 0; name && i < sizeof figures / sizeof *figures; i++) {
        if (strcmp(name, figures[i].name) != 0)
            continue;
        if (figures[i].body)
            draw_path(svg, figures[i].body, box, paint);
        if (figures[i].lines)
            draw_path(svg, figures[i].lines, box,
                      &(struct svg_paint){"none", paint->stroke, paint->width, paint->dashes});
        return true;
    }
    return false;
}
