/* csmgen: speech for the FM chips' CSM mode. */
#include <stdlib.h>
#include <strings.h>

#include "common/image_output.h"
#include "fmk/csm.h"
#include "fmk/reglog.h"
#include "fmk/vgm.h"

static const char usage[] =
    "Usage: csmgen [options] SPEECH.wav -o OUTPUT\n"
    "       csmgen --dump SPEECH.csm [-o FRAMES.txt]\n"
    "Turns recorded speech into CSM frames. The output's extension picks the format:\n"
    "  .csm                data for the MSX-AUDIO BIOS's RMA_CSM_DI\n"
    "  .bin                the same with a BLOAD header\n"
    "  .asm .h             the same as Z80 assembly or C\n"
    "  .vgm .vgz .reglog   the chip's register writes, for any target\n";

/* The forms of an image keep their own numbers. */
enum { OUTPUT_VGM = FMK_IMAGE_C + 1, OUTPUT_VGZ, OUTPUT_REGLOG };
enum { TARGET_MSX_AUDIO, TARGET_SHARP };
enum { NO_ORG = -1, USUAL_ORG = 0xa000, RAM_START = 0x8000, MEMORY_END = 0x10000 };

static const cli_choice formats[] = {
    {"csm", FMK_IMAGE_RAW}, {"raw", FMK_IMAGE_RAW},    {"bin", FMK_IMAGE_BLOAD},
    {"asm", FMK_IMAGE_ASM}, {"h", FMK_IMAGE_C},        {"vgm", OUTPUT_VGM},
    {"vgz", OUTPUT_VGZ},    {"reglog", OUTPUT_REGLOG}, {0}};
static const cli_choice targets[] = {
    {"msx-audio", TARGET_MSX_AUDIO}, {"x1", TARGET_SHARP}, {"x68000", TARGET_SHARP}, {0}};
static const cli_choice efforts[] = {
    {"fast", FMK_CSM_FAST}, {"default", FMK_CSM_DEFAULT}, {"best", FMK_CSM_BEST}, {0}};

typedef struct {
    cli tool;
    fmk_csm_options options;
    int32_t target, effort;
    int64_t org;
    bool stats, dump;
} job;

static void show_progress(void *tool, uint64_t done, uint64_t total)
{
    cli_progress(tool, done, total);
}

static fmk_status print_data_stats(const job *self, const fmk_bytes *data, fmk_error *err)
{
    fmk_csm_info info;
    const fmk_status status = fmk_csm_describe(&info, data->data, data->size, err);
    if (status == FMK_OK) {
        fprintf(cli_stats_file(&self->tool),
                "seconds: %.3f\nframes: %zu\nblocks: %zu\nbytes: %zu\nbytes a second: %.0f\n",
                info.seconds, info.frame_count, info.block_count, info.size,
                (double)info.size / info.seconds);
    }
    return status;
}

static fmk_status make_data(job *self, fmk_image_form form, fmk_error *err)
{
    /* The data holds no addresses, so only a BLOAD file needs one. */
    const int64_t org = self->org != NO_ORG ? self->org : USUAL_ORG;
    if (self->org != NO_ORG || form == FMK_IMAGE_BLOAD) {
        self->options.max_bytes = (size_t)(MEMORY_END - org);
    }
    fmk_image image = {.org = (uint16_t)org};
    fmk_status status = fmk_csm_encode(&image.bytes, self->tool.inputs[0], &self->options, err);
    if (status == FMK_OK) {
        status = cli_save_image(&self->tool, &image, form, NULL, err);
    }
    if (status == FMK_OK && self->stats) {
        status = print_data_stats(self, &image.bytes, err);
    }
    fmk_image_free(&image);
    return status;
}

static fmk_status save_stream(const job *self, fmk_stream *stream, int32_t format, fmk_error *err)
{
    fmk_output *output = NULL;
    fmk_status status = fmk_output_open(&output, self->tool.output, FMK_OUTPUT_SEQUENTIAL, err);
    if (status != FMK_OK) {
        return status;
    }
    const uint64_t end_cycle = fmk_stream_describe(stream)->length_cycles;
    FILE *file = fmk_output_file(output);
    status = format == OUTPUT_REGLOG
                 ? fmk_reglog_write(stream, end_cycle, file, err)
                 : fmk_vgm_write(stream, end_cycle, format == OUTPUT_VGZ, file, err);
    if (status != FMK_OK) {
        fmk_output_discard(output);
        return cli_in_file(self->tool.output, status, err);
    }
    return fmk_output_commit(output, err);
}

static fmk_status make_stream(job *self, int32_t format, fmk_error *err)
{
    const char *input = self->tool.inputs[0];
    fmk_stream *stream = NULL;
    fmk_status status = self->target == TARGET_SHARP
                            ? fmk_csm_encode_ym2151(&stream, input, &self->options, err)
                            : fmk_csm_encode_y8950(&stream, input, &self->options, err);
    if (status == FMK_OK) {
        status = save_stream(self, stream, format, err);
    }
    if (status == FMK_OK && self->stats) {
        const fmk_stream_info *info = fmk_stream_describe(stream);
        fprintf(cli_stats_file(&self->tool), "seconds: %.3f\n",
                (double)info->length_cycles / info->clock_hz);
    }
    fmk_stream_free(stream);
    return status;
}

static fmk_status encode(job *self, fmk_error *err)
{
    cli *tool = &self->tool;
    const bool sharp = self->target == TARGET_SHARP;
    const int32_t format = cli_output_format(tool, formats, sharp ? OUTPUT_VGM : FMK_IMAGE_RAW);
    if (sharp && format < OUTPUT_VGM) {
        cli_misuse(tool, "speech for the YM2151 is written as .vgm, .vgz or .reglog; the other "
                         "formats are for msx-audio");
    }
    self->options.effort = (fmk_csm_effort)self->effort;
    self->options.progress = show_progress;
    self->options.user = tool;
    return format < OUTPUT_VGM ? make_data(self, (fmk_image_form)format, err)
                               : make_stream(self, format, err);
}

static fmk_status dump(const job *self, fmk_error *err)
{
    const char *input = self->tool.inputs[0];
    fmk_image image;
    fmk_bytes text = {0};
    fmk_status status = fmk_image_read(&image, input, 0, err);
    if (status == FMK_OK) {
        status = cli_in_file(cli_input_name(input),
                             fmk_csm_dump(&text, image.bytes.data, image.bytes.size, err), err);
    }
    if (status == FMK_OK) {
        status = fmk_file_write(self->tool.output, text.data, text.size, err);
    }
    fmk_bytes_free(&text);
    fmk_image_free(&image);
    return status;
}

int main(int argc, char **argv)
{
    job self = {.org = NO_ORG};
    const cli_option options[] = {
        {"target", 0, "MACHINE", "msx-audio (four sines, the default), or x1 or x68000 (eight)",
         .choice = &self.target, .choices = targets},
        {"frame", 0, "MS", "a frame's length (10); longer is smaller and less clear",
         .number = &self.options.frame_ms, .low = FMK_CSM_MIN_FRAME_MS,
         .high = FMK_CSM_MAX_FRAME_MS},
        {"effort", 0, "LEVEL", "fast (no search), default or best", .choice = &self.effort,
         .choices = efforts},
        {"org", 0, "ADDRESS", "where the data will lie in memory (0xA000 for .bin)",
         .integer = &self.org, .low = RAM_START, .high = MEMORY_END - 1},
        {"stats", 0, NULL, "print the length and the size", .flag = &self.stats},
        {"dump", 0, NULL, "list the frames of a .csm or .bin file", .flag = &self.dump},
        {0}};
    self.tool = (cli){.name = "csmgen", .usage = usage, .options = options};
    cli_start(&self.tool, argc, argv);
    if (self.dump && self.tool.output == NULL) {
        self.tool.output = "-";
    }
    cli_expect_one_file(&self.tool);
    fmk_error err;
    const fmk_status status = self.dump ? dump(&self, &err) : encode(&self, &err);
    return cli_finish(&self.tool, status, &err);
}
