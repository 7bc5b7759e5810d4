#include <stdlib.h>
#define TD(name, value)                                                                                                \
    ({                                                                                                                 \
        static double v_;                                                                                              \
        static int s_;                                                                                                 \
        if (!s_) {                                                                                                     \
            const char *e_ = getenv("T_" name);                                                                        \
            v_ = e_ ? atof(e_) : (value);                                                                              \
            s_ = 1;                                                                                                    \
        }                                                                                                              \
        v_;                                                                                                            \
    })
#define T(name, value) ((int)TD(name, value))
