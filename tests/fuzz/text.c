/* Text in any encoding, which must come out as valid UTF-8 with LF line ends. */
#include "base/text.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fmk_bytes text;
    fmk_error err;
    if (fmk_text_decode(&text, data, size, &err) != FMK_OK) {
        return 0;
    }
    assert(text.data[text.size] == '\0');
    for (size_t at = 0, step = 0; at < text.size; at += step) {
        uint32_t code = 0;
        step = fmk_utf8_decode((const char *)text.data + at, text.size - at, &code);
        assert(step > 0 && code != '\r');
    }
    fmk_bytes_free(&text);
    return 0;
}
