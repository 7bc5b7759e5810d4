/* The rest of saving and loading is declared in layout.h. */
#ifndef SERVER_LAYOUT_SAVED_SAVE_H
#define SERVER_LAYOUT_SAVED_SAVE_H

#include <stddef.h>
#include <stdint.h>

enum { SAVE_CHECKSUM_BYTES = 8 };

/* Makes the last bytes the checksum of those before them. */
void save_seal(uint8_t *bytes, size_t size);

#endif
