#include "formats/mbs_speech.h"

#include <stdbool.h>

#include "base/error.h"

fmk_status fmk_mbs_speech_end(size_t *end, const uint8_t *data, size_t start, size_t size,
                              fmk_error *err)
{
    size_t at = start;
    for (bool last_block = false; !last_block;) {
        if (at + MBS_SPEECH_BLOCK_HEAD > size) {
            return FMK_FAIL(err, FMK_ERR_FORMAT,
                            "byte %zu: the speech ends with no block marked as the last", at);
        }
        last_block = (data[at] & MBS_SPEECH_LAST) != 0;
        at += MBS_SPEECH_BLOCK_HEAD;
        for (bool last_frame = false; !last_frame; at += MBS_SPEECH_FRAME) {
            if (at == size) {
                return FMK_FAIL(err, FMK_ERR_FORMAT,
                                "byte %zu: the speech is cut short: its block has no frame marked "
                                "as the last",
                                at);
            }
            if (at + MBS_SPEECH_FRAME > size) {
                return FMK_FAIL(err, FMK_ERR_FORMAT,
                                "byte %zu: the speech is cut short in a frame, after %zu of its "
                                "10 bytes",
                                at, size - at);
            }
            last_frame = (data[at] & MBS_SPEECH_LAST) != 0;
        }
    }
    *end = at;
    return FMK_OK;
}
