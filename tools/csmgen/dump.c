/* Listing the frames of MBIOS data, bare or after a BLOAD header. */
#include "job.h"

enum { MAX_FILE_BYTES = 16 << 20, BLOAD_MARK = 0xfe, BLOAD_HEADER = 7 };

/* FEh may also begin bare data, which then ends just where the file does. */
static size_t header_size(const fmk_bytes *file)
{
    if (file->size < BLOAD_HEADER || file->data[0] != BLOAD_MARK) {
        return 0;
    }
    const uint8_t *data = file->data;
    const int32_t stated = (data[3] | data[4] << 8) - (data[1] | data[2] << 8) + 1;
    fmk_csm_info info;
    const bool bare =
        fmk_csm_describe(&info, data, file->size, NULL) == FMK_OK && info.size == file->size;
    return bare && (size_t)stated + BLOAD_HEADER != file->size ? 0 : BLOAD_HEADER;
}

/* Almost any file reads as some frames, so what follows them must be a disk's padding. */
static fmk_status list_frames(fmk_bytes *text, const uint8_t *data, size_t size, fmk_error *err)
{
    fmk_csm_info info;
    const fmk_status status = fmk_csm_describe(&info, data, size, err);
    if (status != FMK_OK) {
        return status;
    }
    for (size_t at = info.size; at < size; at++) {
        if (data[at] != 0 && data[at] != 0x1a && data[at] != 0xff) {
            return cli_fail(err, FMK_ERR_FORMAT,
                            "byte %zu: %zu more bytes follow the last block; is this CSM speech?",
                            info.size, size - info.size);
        }
    }
    return fmk_csm_dump(text, data, size, err);
}

fmk_status csmgen_dump(const csmgen_job *job, fmk_error *err)
{
    const char *input = job->tool.inputs[0];
    fmk_bytes file = {0};
    fmk_bytes text = {0};
    fmk_status status = fmk_file_read(&file, input, MAX_FILE_BYTES, err);
    if (status == FMK_OK) {
        const size_t skipped = header_size(&file);
        status =
            cli_in_file(cli_input_name(input),
                        list_frames(&text, file.data + skipped, file.size - skipped, err), err);
    }
    if (status == FMK_OK) {
        status = fmk_file_write(job->tool.output, text.data, text.size, err);
    }
    fmk_bytes_free(&text);
    fmk_bytes_free(&file);
    return status;
}
