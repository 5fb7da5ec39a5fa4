/* adpcmconv: sound files to ADPCM samples and banks, and back. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "adpcmconv/job.h"
#include "fmk/render.h"

static const char usage[] =
    "Usage: adpcmconv [options] SOUND -o OUT.adp      encode; also .pcm, .p16 and .p8\n"
    "       adpcmconv [options] SOUND... --out-dir DIR\n"
    "       adpcmconv [options] SOUND... -o BANK      .pdx, .zpd, .bin, .asm or .h; or from "
    "LIST.txt\n"
    "       adpcmconv -d DATA -o OUT.wav              decode; also .flac, .ogg, .mp3 and .raw\n"
    "       adpcmconv --trace DATA | --list BANK | --unpack BANK --out-dir DIR\n"
    "Converts sound to samples for the Y8950 (MSX-AUDIO) and the X68000.\n";

static const cli_choice sound_formats[] = {{"wav", FMK_SOUND_WAV}, {"flac", FMK_SOUND_FLAC},
                                           {"ogg", FMK_SOUND_OGG}, {"mp3", FMK_SOUND_MP3},
                                           {"raw", FMK_SOUND_RAW}, {0}};
static const cli_choice targets[] = {{"ram", TARGET_RAM},
                                     {"rom", TARGET_ROM},
                                     {"mbios", TARGET_MBIOS},
                                     {"effect", TARGET_EFFECT},
                                     {0}};

/* The options that a list may also give for one sample. */
enum {
    CODEC,
    EFFORT,
    ROUNDING,
    SHAPE,
    RATE,
    GAIN,
    RANGE,
    LOOP,
    RAW,
    FROM,
    IN_RATE,
    ENTRY,
    SETTINGS
};

static void read_command_line(job *all, int argc, char **argv)
{
    const char *values[SETTINGS] = {0};
    const char *memory = NULL;
    fmk_sample_options *sample = &all->settings.options;
    const cli_option options[] = {
        [CODEC] = {"codec", 'c', "CODEC",
                   "y8950 (the default), msm6258, mpcm, mbios, pcm8, pcm16 or p8",
                   .text = &values[CODEC]},
        [EFFORT] = {"effort", 0, "EFFORT", "fast, default, best, or nearest for no search",
                    .text = &values[EFFORT]},
        [ROUNDING] = {"rounding", 0, "WHOSE", "for both decoders (the default), chip or product",
                      .text = &values[ROUNDING]},
        [SHAPE] = {"shape", 0, "AMOUNT", "move noise to the top of the band: 0 to 0.95, best 0.6",
                   .text = &values[SHAPE]},
        [RATE] = {"rate", 0, "HZ|keep", "resample, or keep the samples; with -d, the data's rate",
                  .text = &values[RATE]},
        [GAIN] = {"gain", 0, "DB", "change the level", .text = &values[GAIN]},
        [RANGE] = {"range", 0, "START:END", "take only this part: frames, or seconds as 1.5s",
                   .text = &values[RANGE]},
        [LOOP] = {"loop", 0, "START:END", "loop this part, all or none, whatever the file says",
                  .text = &values[LOOP]},
        [RAW] = {"raw", 0, "FORMAT", "the input has no header: s16le:44100:2, u8:8000, ...",
                 .text = &values[RAW]},
        [FROM] = {"from", 0, "KIND", "the input's codec, or savepcm, pdx, zpd, image, list, sound",
                  .text = &values[FROM]},
        [IN_RATE] = {"in-rate", 0, "HZ", "the rate of encoded or raw input",
                     .text = &values[IN_RATE]},
        [ENTRY] = {"entry", 0, "N", "take only this entry of a bank", .text = &values[ENTRY]},
        {"normalize", 0, NULL, "bring the peak to just under full scale",
         .flag = &sample->normalize},
        {"normalise", 0, NULL, "the same", .flag = &sample->normalize},
        {"trim", 0, NULL, "drop the silence at both ends", .flag = &sample->trim},
        {"target", 0, "PLAYER", "pad for ram (the default), rom, mbios, or MPCM's effect",
         .choice = &all->target, .choices = targets},
        {"no-pad", 0, NULL, "add no silence to bare data", .flag = &all->no_pad},
        {"memory", 0, "BYTES", "refuse a sample or bank of more than this, such as 32K",
         .text = &memory},
        {"table", 0, "FILE", "the .asm or .h table of a memory image", .text = &all->table},
        {"state-in", 0, "FILE", "start from this state", .text = &all->state_in},
        {"state-out", 0, "FILE", "save the state at the end, and add no silence",
         .text = &all->state_out},
        {"out-dir", 0, "DIR", "write one file in DIR for each input", .text = &all->out_dir},
        {"jobs", 'j', "N", "work on N inputs at once; the default is one a core",
         .integer = &all->threads, .low = 1, .high = 64},
        {"decode", 'd', NULL, "decode to a sound file", .flag = &all->decode},
        {"trace", 0, NULL, "print the predictor and step at the end", .flag = &all->trace},
        {"at", 0, "SAMPLES", "trace only so far", .integer = &all->trace_at, .high = 4e9},
        {"list", 'l', NULL, "list a bank's entries", .flag = &all->list},
        {"unpack", 0, NULL, "write a bank's entries, and a list that rebuilds it",
         .flag = &all->unpack},
        {"picture", 0, "FILE", "draw the source and the result as a PNG", .text = &all->picture},
        {"stats", 0, NULL, "print size, rate, delta-N, loop, SNR and drift", .flag = &all->stats},
        {0}};
    all->tool.options = options;
    cli_start(&all->tool, argc, argv);
    all->tool.options = NULL;
    for (size_t i = 0; i < SETTINGS; i++) {
        fmk_error err;
        if (values[i] != NULL &&
            apply_setting(&all->settings, options[i].name, values[i], &err) != FMK_OK) {
            cli_misuse(&all->tool, "--%s", err.message);
        }
    }
    if (memory != NULL && !parse_size(memory, &all->memory_bytes)) {
        cli_misuse(&all->tool, "--memory takes a size such as 32768 or 32K, not '%s'", memory);
    }
}

static void check_mode(job *all)
{
    cli *tool = &all->tool;
    const bool prints = all->trace || all->list;
    if (all->decode + all->trace + all->list + all->unpack > 1) {
        cli_misuse(tool, "choose one of --decode, --trace, --list and --unpack");
    }
    if (tool->input_count == 0) {
        cli_misuse(tool, "no input file");
    }
    if (all->trace_at != UNSET && !all->trace) {
        cli_misuse(tool, "--at goes with --trace");
    }
    if (prints && (tool->output != NULL || all->out_dir != NULL)) {
        cli_misuse(tool, "--trace and --list print their result, and take no output");
    }
    if (all->unpack && (all->out_dir == NULL || tool->input_count > 1)) {
        cli_misuse(tool, "--unpack takes one bank, and --out-dir");
    }
    if (!prints && (tool->output == NULL) == (all->out_dir == NULL)) {
        cli_misuse(tool, "name one output file with -o, or a folder with --out-dir");
    }
    if (all->out_dir != NULL && all->out_dir[0] == '\0') {
        cli_misuse(tool, "--out-dir needs a folder's name");
    }
    if (all->settings.raw_encoding[0] != '\0' && all->settings.input_hz == 0) {
        cli_misuse(tool, "--raw needs a rate, as in s16le:44100:2");
    }
}

static void choose_format(job *all)
{
    cli *tool = &all->tool;
    const cli_choice *formats = all->decode ? sound_formats : file_extensions;
    all->format = all->decode ? (int32_t)FMK_SOUND_WAV : KIND_ADP;
    if (tool->output != NULL || tool->format != NULL) {
        all->format = cli_output_format(tool, formats, all->format);
    }
    if (all->decode || all->trace || all->list || all->unpack) {
        return;
    }
    if (is_bank(all->format) &&
        (all->out_dir != NULL || all->state_in != NULL || all->state_out != NULL)) {
        cli_misuse(tool, "a bank is named with -o, and its samples take no state");
    }
    if (all->table == NULL) {
        return;
    }
    const char *extension = cli_extension(all->table);
    if (all->format != KIND_IMAGE || strcmp(all->table, tool->output) == 0 ||
        (strcasecmp(extension, "h") != 0 && strcasecmp(extension, "asm") != 0)) {
        cli_misuse(tool, "--table names an .asm or .h file, and goes with a .bin output");
    }
}

static void check_files(job *all)
{
    cli *tool = &all->tool;
    const bool into_bank = !all->decode && is_bank(all->format);
    const bool several = all->count > 1 || tool->input_count > 1;
    if (several && (all->trace || all->state_in != NULL || all->state_out != NULL)) {
        cli_misuse(tool, "a state belongs to one sample; give one input, or choose with --entry");
    }
    if (several && tool->output != NULL && !into_bank) {
        cli_misuse(tool, "%s holds one sample; use --out-dir, a bank or --entry for several",
                   tool->output);
    }
    if (tool->output != NULL && all->state_out != NULL &&
        (strcmp(tool->output, all->state_out) == 0 ||
         fmk_file_is_same(tool->output, all->state_out))) {
        cli_misuse(tool, "%s cannot hold both the output and the state", tool->output);
    }
    if (all->picture != NULL && (several || tool->output == NULL || all->decode ||
                                 strcmp(all->picture, tool->output) == 0)) {
        cli_misuse(tool, "--picture goes with encoding one input, and needs a file of its own");
    }
    protect_inputs(all, all->picture);
    protect_inputs(all, tool->output);
    protect_inputs(all, all->state_out);
    if (into_bank) {
        protect_inputs(all, all->table);
    } else if (tool->output != NULL) {
        cli_protect(tool, all->table, tool->output);
    }
}

static const char *output_extension(const job *all)
{
    if (!all->decode && all->format == KIND_SAVE_PCM) {
        return "pcm";
    }
    const cli_choice *choice = all->decode ? sound_formats : file_extensions;
    while (choice->value != all->format) {
        choice++;
    }
    return choice->name;
}

static fmk_status run(job *all, fmk_error *err)
{
    if (all->list) {
        print_entries(all);
        return FMK_OK;
    }
    if (all->trace || all->unpack) {
        return all->trace ? trace_item(all->items, err) : unpack_bank(all, err);
    }
    if (all->out_dir != NULL) {
        TRY(name_outputs(all, output_extension(all), err));
    } else if (all->decode || !is_bank(all->format)) {
        all->items->output = strdup(all->tool.output);
        if (all->items->output == NULL) {
            return cli_fail(err, FMK_ERR_NOMEM, "out of memory");
        }
    }
    if (all->decode) {
        decode_all(all);
        return FMK_OK;
    }
    return encode_all(all, err);
}

int main(int argc, char **argv)
{
    job all = {
        .tool = {.name = "adpcmconv", .usage = usage},
        .settings = {.codec = UNSET, .from = UNSET, .entry = UNSET, .passes = UNSET, .note = UNSET},
        .trace_at = UNSET,
        .lock = PTHREAD_MUTEX_INITIALIZER};
    read_command_line(&all, argc, argv);
    check_mode(&all);
    choose_format(&all);
    gather_inputs(&all);
    check_files(&all);
    fmk_error err;
    const bool partial = all.failed && all.out_dir == NULL && !all.list && !is_bank(all.format);
    fmk_status status = all.count == 0 || partial ? FMK_OK : run(&all, &err);
    if (status == FMK_OK && all.failed) {
        status = FMK_ERR_DIAGNOSED;
    }
    free_items(&all);
    return cli_finish(&all.tool, status, &err);
}
