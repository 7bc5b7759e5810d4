#include "tests/fuzz/files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return check_file(FORMAT_MERMAID, data, size);
}
