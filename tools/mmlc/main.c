/* mmlc: the MML compiler. */
#include <limits.h>

#include "common/targets.h"
#include "job.h"

static const char usage[] =
    "Usage: mmlc [options] SONG.mml -o OUTPUT\n"
    "       mmlc --decompile SONG.bgm [-o SONG.mml]\n"
    "Compiles MML. The output's extension picks the format:\n"
    "  .bgm .opl   FM BIOS data\n"
    "  .bin        the same with a BLOAD header\n"
    "  .asm .h     the same as Z80 assembly or C\n"
    "  .mbs        MBIOS data, for MSX-AUDIO\n"
    "  .vgm .vgz   the whole song, with its true loop\n"
    "  .rom        an MSX cartridge that plays it; -f player gives that as source\n";

static fmk_status compile(mmlc_job *job, fmk_error *err)
{
    cli *tool = &job->tool;
    const int32_t format = mmlc_choose_format(job);
    char depfile[PATH_MAX];
    mmlc_depfile_path(job, depfile, sizeof depfile);
    const fmk_score_options options = {.video = job->pal ? FMK_VIDEO_PAL : FMK_VIDEO_NTSC,
                                       .target = (fmk_target)job->target};
    fmk_score *score = NULL;
    fmk_status status = fmk_score_read(&score, tool->inputs[0], &options, tool->diags, err);
    for (size_t i = 0; status == FMK_OK && fmk_score_file(score, i) != NULL; i++) {
        const char *input = fmk_score_file(score, i);
        if (fmk_file_is_same(input, tool->output) || fmk_file_is_same(input, depfile)) {
            status = cli_fail(err, FMK_ERR_IO, "%s: the output would overwrite this input", input);
        }
    }
    if (status == FMK_OK) {
        status = mmlc_save(job, score, format, err);
    }
    if (status == FMK_OK && depfile[0] != '\0') {
        status = mmlc_save_depfile(job, score, depfile, err);
    }
    fmk_score_free(score);
    return status;
}

static fmk_status decompile(const mmlc_job *job, fmk_error *err)
{
    const cli *tool = &job->tool;
    fmk_image image;
    fmk_bytes text = {0};
    fmk_status status = fmk_image_read(&image, tool->inputs[0], (uint16_t)job->org, err);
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

/* A check makes what -f or -o would, and throws it away. */
static void prepare_check(cli *tool)
{
    if (tool->format == NULL && tool->output != NULL && *cli_extension(tool->output) != '\0') {
        tool->format = cli_extension(tool->output);
    }
    tool->output = "/dev/null";
}

int main(int argc, char **argv)
{
    static const cli_choice parts[] = {{"intro", FMK_BGM_INTRO}, {"loop", FMK_BGM_LOOP}, {0}};
    mmlc_job job = {.org = 0xa000};
    const cli_option options[] = {
        {"target", 0, "MACHINE", "msx-music, msx-audio, x1 or x68000", .choice = &job.target,
         .choices = cli_targets},
        {"org", 0, "ADDRESS", "where the data will lie in memory (0xA000)", .integer = &job.org,
         .high = 0xffff},
        {"pal", 0, NULL, "for a 50 Hz machine", .flag = &job.pal},
        {"part", 0, "PART", "of FM BIOS data: only the intro, or only the loop",
         .choice = &job.part, .choices = parts},
        {NULL, 'M', "D", "list the files read in OUTPUT.d, for make; -MFFILE names it",
         .list = &job.make_options},
        {"check", 0, NULL, "report errors and warnings, and write nothing", .flag = &job.check},
        {"stats", 0, NULL, "print sizes, lengths and the player's load", .flag = &job.stats},
        {"decompile", 0, NULL, "turn FM BIOS data back into MML", .flag = &job.decompile},
        {"mbs-player", 0, NULL, "write the Z80 player of .mbs data, as a BLOAD file",
         .flag = &job.mbs_player},
        {0}};
    job.tool = (cli){.name = "mmlc", .usage = usage, .options = options};
    cli_start(&job.tool, argc, argv);
    fmk_error err;
    if (job.mbs_player) {
        return cli_finish(&job.tool, mmlc_save_mbs_player(&job, &err), &err);
    }
    if (job.check) {
        prepare_check(&job.tool);
    } else if (job.decompile && job.tool.output == NULL) {
        job.tool.output = "-";
    }
    cli_expect_one_file(&job.tool);
    const fmk_status status = job.decompile ? decompile(&job, &err) : compile(&job, &err);
    return cli_finish(&job.tool, status, &err);
}
