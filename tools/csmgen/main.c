/* csmgen: speech for the FM chips' CSM mode. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "fmk/image.h"
#include "job.h"

static const char usage[] =
    "Usage: csmgen [options] SPEECH.wav -o OUTPUT\n"
    "       csmgen --dump SPEECH.csm [-o FRAMES.txt]\n"
    "Turns speech into CSM frames. The output's extension picks the format:\n"
    "  .csm                data for the MSX-AUDIO MBIOS's RMA_CSM_DI\n"
    "  .bin                the same with a BLOAD header\n"
    "  .asm .h             the same as Z80 assembly or C\n"
    "  .vgm .vgz .reglog   the chip's register writes, for any target\n";

static const cli_choice formats[] = {
    {"csm", FMK_IMAGE_RAW}, {"raw", FMK_IMAGE_RAW},    {"bin", FMK_IMAGE_BLOAD},
    {"asm", FMK_IMAGE_ASM}, {"h", FMK_IMAGE_C},        {"vgm", OUTPUT_VGM},
    {"vgz", OUTPUT_VGZ},    {"reglog", OUTPUT_REGLOG}, {0}};
static const cli_choice targets[] = {
    {"msx-audio", TARGET_MSX_AUDIO}, {"x1", TARGET_SHARP}, {"x68000", TARGET_SHARP}, {0}};
static const cli_choice efforts[] = {
    {"fast", FMK_CSM_FAST}, {"default", FMK_CSM_DEFAULT}, {"best", FMK_CSM_BEST}, {0}};

typedef struct {
    char text[64];
    fmk_raw_format format;
} raw_option;

/* 0 unless `text` is a whole number from 1 to `limit`. */
static uint32_t read_count(const char *text, uint32_t limit)
{
    char *end = NULL;
    const unsigned long value = strtoul(text, &end, 10);
    return *end == '\0' && value <= limit ? (uint32_t)value : 0;
}

/* ENCODING:HZ[:CHANNELS] */
static const fmk_raw_format *read_raw(raw_option *raw, cli *tool, const char *value)
{
    const bool fits = (size_t)snprintf(raw->text, sizeof raw->text, "%s", value) < sizeof raw->text;
    char *rest = raw->text;
    raw->format.encoding = strsep(&rest, ":,");
    const char *rate = strsep(&rest, ":,");
    raw->format.rate_hz = rate != NULL ? read_count(rate, INT32_MAX) : 0;
    raw->format.channels = rest != NULL ? read_count(rest, UINT8_MAX) : 1;
    if (!fits || raw->format.rate_hz == 0 || raw->format.channels == 0) {
        cli_misuse(tool, "--raw takes an encoding, a rate and any channels, as in s16le:44100:2");
    }
    return &raw->format;
}

static void check_picture(csmgen_job *job)
{
    cli *tool = &job->tool;
    const char *input = tool->inputs[0];
    struct stat file;
    if (strcmp(input, "-") == 0 || (stat(input, &file) == 0 && S_ISFIFO(file.st_mode))) {
        cli_misuse(tool, "--picture reads the input twice, so it cannot come from a pipe");
    }
    if (strcmp(job->picture, tool->output) == 0 || fmk_file_is_same(tool->output, job->picture)) {
        cli_misuse(tool, "--picture needs a file of its own");
    }
    cli_protect(tool, input, job->picture);
}

static int32_t choose_format(csmgen_job *job)
{
    const bool sharp = job->target == TARGET_SHARP;
    const int32_t format =
        cli_output_format(&job->tool, formats, sharp ? OUTPUT_VGM : FMK_IMAGE_RAW);
    if (sharp && format < OUTPUT_VGM) {
        cli_misuse(&job->tool, "speech for the YM2151 is written as .vgm, .vgz or .reglog");
    }
    return format;
}

int main(int argc, char **argv)
{
    csmgen_job job = {.org = NO_ORG};
    int32_t effort = FMK_CSM_DEFAULT;
    const char *raw_text = NULL;
    bool dump = false;
    const cli_option options[] = {
        {"target", 0, "MACHINE", "msx-audio (four sines, the default); x1 or x68000 (eight)",
         .choice = &job.target, .choices = targets},
        {"frame", 0, "MS", "a frame's length (10); longer is smaller and less clear",
         .number = &job.options.frame_ms, .low = FMK_CSM_MIN_FRAME_MS,
         .high = FMK_CSM_MAX_FRAME_MS},
        {"effort", 0, "LEVEL", "fast (no search), default or best", .choice = &effort,
         .choices = efforts},
        {"org", 0, "ADDRESS", "where the data will lie in memory (0xA000 for .bin)",
         .integer = &job.org, .low = 0x4000, .high = MEMORY_END - 1},
        {"raw", 0, "FORMAT", "the input has no header: s16le:44100:2, u8:8000, ...",
         .text = &raw_text},
        {"picture", 0, "FILE", "draw the source and the result as a PNG", .text = &job.picture},
        {"stats", 0, NULL, "print the length and the size", .flag = &job.stats},
        {"dump", 0, NULL, "list the frames of a .csm or .bin file", .flag = &dump},
        {0}};
    cli *tool = &job.tool;
    *tool = (cli){.name = "csmgen", .usage = usage, .options = options};
    cli_start(tool, argc, argv);
    if (dump && tool->output == NULL) {
        tool->output = "-";
    }
    cli_expect_one_file(tool);
    raw_option raw;
    job.options.raw = raw_text != NULL ? read_raw(&raw, tool, raw_text) : NULL;
    job.options.effort = (fmk_csm_effort)effort;
    if (job.picture != NULL) {
        check_picture(&job);
    }
    fmk_error err;
    const fmk_status status =
        dump ? csmgen_dump(&job, &err) : csmgen_encode(&job, choose_format(&job), &err);
    return cli_finish(tool, status, &err);
}
