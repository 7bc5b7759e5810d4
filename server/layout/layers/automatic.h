/* The `auto` layering: edges as short as their gain is worth. */
#ifndef SERVER_LAYOUT_LAYERS_AUTOMATIC_H
#define SERVER_LAYOUT_LAYERS_AUTOMATIC_H

#include "server/layout/layers/layering.h"

layering_method layering_assign, layering_amend;

#endif
