/* mmlc: the MML compiler. */
#include <inttypes.h>

#include "common/image_output.h"
#include "fmk/mml.h"

static const char usage[] = "Usage: mmlc [options] SONG.mml -o OUTPUT\n"
                            "       mmlc --decompile SONG.bgm [-o SONG.mml]\n"
                            "Compiles MML. The output's extension picks the format:\n"
                            "  .bgm .opl   FM BIOS data\n"
                            "  .bin        the same with a BLOAD header\n"
                            "  .asm .h     the same as Z80 assembly or C\n";

static const cli_choice formats[] = {{"bgm", FMK_IMAGE_RAW},   {"opl", FMK_IMAGE_RAW},
                                     {"bin", FMK_IMAGE_BLOAD}, {"asm", FMK_IMAGE_ASM},
                                     {"h", FMK_IMAGE_C},       {0}};

typedef struct {
    cli tool;
    int64_t org;
    bool pal, stats, decompile;
} job;

static void print_stats(const job *self, const fmk_image *image, const fmk_bgm_stats *stats)
{
    FILE *file = cli_stats_file(&self->tool);
    const double tick_seconds = stats->tick_cycles / 3579545.0;
    fputs("track   bytes  frames  seconds\n", file);
    for (size_t i = 0; i < stats->track_count; i++) {
        const fmk_bgm_track_stats *track = &stats->tracks[i];
        fprintf(file, "%-5c %7zu %7" PRIu32 " %8.2f\n", track->name, track->bytes, track->ticks,
                track->ticks * tick_seconds);
    }
    fprintf(file, "total %7zu %7" PRIu32 " %8.2f  at %04Xh-%04zXh%s\n", image->bytes.size,
            stats->ticks, stats->ticks * tick_seconds, image->org,
            image->org + image->bytes.size - 1, stats->seamless ? ", repeats seamlessly" : "");
    fprintf(file, "worst tick: %" PRIu32 " cycles, %.1f%% of a frame\n", stats->worst_tick_cycles,
            100.0 * stats->worst_tick_cycles / stats->tick_cycles);
}

static fmk_status compile(job *self, fmk_error *err)
{
    cli *tool = &self->tool;
    const fmk_image_form form = (fmk_image_form)cli_output_format(tool, formats, FMK_IMAGE_RAW);
    const fmk_score_options options = {.video = self->pal ? FMK_VIDEO_PAL : FMK_VIDEO_NTSC};
    fmk_score *score = NULL;
    fmk_image image = {0};
    fmk_bgm_stats stats;
    fmk_status status = fmk_score_read(&score, tool->inputs[0], &options, tool->diags, err);
    if (status == FMK_OK) {
        status = fmk_score_to_bgm(&image, self->stats ? &stats : NULL, score,
                                  &(fmk_bgm_options){(uint16_t)self->org}, tool->diags, err);
    }
    if (status == FMK_OK) {
        status = cli_save_image(tool, &image, form, fmk_score_title(score), err);
    }
    if (status == FMK_OK && self->stats) {
        print_stats(self, &image, &stats);
    }
    fmk_image_free(&image);
    fmk_score_free(score);
    return status;
}

static fmk_status decompile(const job *self, fmk_error *err)
{
    const cli *tool = &self->tool;
    fmk_image image;
    fmk_bytes text = {0};
    fmk_status status = fmk_image_read(&image, tool->inputs[0], (uint16_t)self->org, err);
    if (status == FMK_OK) {
        status =
            fmk_bgm_decompile(&text, &image, cli_input_name(tool->inputs[0]), tool->diags, err);
    }
    if (status == FMK_OK) {
        status = fmk_file_write(tool->output, text.data, text.size, err);
    }
    fmk_bytes_free(&text);
    fmk_image_free(&image);
    return status;
}

int main(int argc, char **argv)
{
    job self = {.org = 0xa000};
    const cli_option options[] = {
        {"org", 0, "ADDRESS", "where the data will lie in memory (0xA000)", .integer = &self.org,
         .high = 0xffff},
        {"pal", 0, NULL, "for a 50 Hz machine", .flag = &self.pal},
        {"stats", 0, NULL, "print sizes, lengths and the player's load", .flag = &self.stats},
        {"decompile", 0, NULL, "turn FM BIOS data back into MML", .flag = &self.decompile},
        {0}};
    self.tool = (cli){.name = "mmlc", .usage = usage, .options = options};
    cli_start(&self.tool, argc, argv);
    if (self.decompile && self.tool.output == NULL) {
        self.tool.output = "-";
    }
    cli_expect_one_file(&self.tool);
    fmk_error err;
    const fmk_status status = self.decompile ? decompile(&self, &err) : compile(&self, &err);
    return cli_finish(&self.tool, status, &err);
}
