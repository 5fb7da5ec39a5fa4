/* From the inputs to items. Encoded data is read here; a sound file is left for the encoder. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "adpcmconv/job.h"
#include "fmk/sample_list.h"

enum { MAX_DATA_BYTES = 1 << 30, MAX_ITEMS = 65536 };

static fmk_status no_memory(fmk_error *err)
{
    cli_fail(err, FMK_ERR_NOMEM, "out of memory");
    return FMK_ERR_NOMEM;
}

/* `entry` is NULL for a sound file. */
static fmk_status add_item(job *all, const char *path, const settings *given,
                           const fmk_bank_entry *entry, bool from_bank, fmk_error *err)
{
    if (all->count == MAX_ITEMS) {
        return cli_fail(err, FMK_ERR_RANGE, "%s: a run is limited to %d samples", path, MAX_ITEMS);
    }
    if (all->count == all->capacity) {
        item *more = realloc(all->items, (2 * all->count + 1) * sizeof *more);
        if (more == NULL) {
            return no_memory(err);
        }
        all->items = more;
        all->capacity = 2 * all->count + 1;
    }
    item *added = &all->items[all->count];
    *added = (item){.job = all,
                    .settings = *given,
                    .encoded = entry != NULL,
                    .from_bank = from_bank,
                    .codec_is_given = given->from != UNSET && given->from < KIND_ADP,
                    .data = entry != NULL ? *entry : (fmk_bank_entry){.note = -1}};
    if (!from_bank) {
        added->data.number = all->count == 0 ? 0 : added[-1].data.number + 1;
        cli_stem(added->data.name, sizeof added->data.name, path);
    }
    const char *name = cli_input_name(path);
    if ((from_bank ? asprintf(&added->shown, "%s, entry %u", name, added->data.number)
                   : asprintf(&added->shown, "%s", name)) < 0) {
        return no_memory(err);
    }
    added->path = strdup(path);
    if (added->path == NULL) {
        free(added->shown);
        return no_memory(err);
    }
    all->count++;
    return FMK_OK;
}

static int32_t kind_of(const job *all, const char *path, const settings *given)
{
    const char *extension = cli_extension(path);
    const cli_choice *found = cli_find(file_extensions, extension);
    if (given->raw_encoding[0] != '\0') {
        return KIND_SOUND;
    }
    if (given->from != UNSET && !(given->from < KIND_ADP && found != NULL &&
                                  is_bank(found->value) && found->value != KIND_IMAGE)) {
        return given->from;
    }
    if (strcasecmp(extension, "txt") == 0 || strcasecmp(extension, "lst") == 0) {
        return KIND_LIST;
    }
    const bool reads_data = all->decode || all->trace || all->list || all->unpack;
    if (reads_data && all->table != NULL) {
        return KIND_IMAGE;
    }
    if (found != NULL && found->value != KIND_IMAGE) {
        return found->value;
    }
    return all->list || all->unpack ? KIND_PDX : reads_data ? KIND_ADP : KIND_SOUND;
}

/* Bare data does not tell its codec. What goes into a bank is taken to suit it. */
static fmk_codec guess_codec(const job *all, const settings *given, int32_t kind)
{
    const bool reads_data = all->decode || all->trace;
    if (kind < KIND_ADP) {
        return (fmk_codec)kind;
    }
    if (kind == KIND_PCM) {
        return reads_data && given->codec != UNSET ? (fmk_codec)given->codec : FMK_CODEC_MSM6258;
    }
    if (given->codec != UNSET && (reads_data || all->format > KIND_ADP)) {
        return (fmk_codec)given->codec;
    }
    const bool x68000 = !reads_data && all->format >= KIND_PDX && all->format <= KIND_ZPD3;
    return x68000 ? FMK_CODEC_MSM6258 : FMK_CODEC_Y8950;
}

static fmk_status make_bare(fmk_bank *bank, fmk_codec codec, fmk_error *err)
{
    const fmk_bytes *file = &bank->file;
    if (file->size == 0) {
        return cli_fail(err, FMK_ERR_FORMAT, "the file is empty: it holds no samples");
    }
    if (file->size >= 12 && memcmp(file->data, "RIFF", 4) == 0 &&
        memcmp(file->data + 8, "WAVE", 4) == 0) {
        return cli_fail(err, FMK_ERR_FORMAT, "this is a WAV file, not %s data",
                        fmk_codec_name(codec));
    }
    if (codec == FMK_CODEC_PCM16 && file->size % 2 != 0) {
        return cli_fail(err, FMK_ERR_FORMAT,
                        "the file is cut short: it ends inside a 16-bit sample");
    }
    bank->entries = malloc(sizeof *bank->entries);
    if (bank->entries == NULL) {
        return no_memory(err);
    }
    *bank->entries =
        (fmk_bank_entry){.codec = codec, .data = file->data, .size = file->size, .note = -1};
    bank->count = 1;
    return FMK_OK;
}

static fmk_status read_data(fmk_bank *bank, const job *all, const char *path, const settings *given,
                            int32_t kind, fmk_error *err)
{
    if (kind == KIND_IMAGE || kind == KIND_ASM || kind == KIND_C) {
        const bool apart = kind == KIND_IMAGE && all->table != NULL;
        return fmk_bank_read_image(bank, apart ? all->table : path, apart ? path : NULL, err);
    }
    fmk_bytes file;
    TRY(fmk_file_read(&file, path, MAX_DATA_BYTES, err));
    const fmk_codec codec = guess_codec(all, given, kind);
    const bool saved =
        kind == KIND_SAVE_PCM ||
        (kind == KIND_PCM &&
         (is_msx_codec(codec) || fmk_bank_detect(file.data, file.size) == FMK_BANK_SAVE_PCM));
    fmk_status status = FMK_OK;
    if (saved || is_bank(kind)) {
        const fmk_bank_format format = saved              ? FMK_BANK_SAVE_PCM
                                       : kind == KIND_PDX ? FMK_BANK_UNKNOWN
                                                          : FMK_BANK_ZPD3;
        status = fmk_bank_parse(bank, &file, format, err);
    } else {
        bank->file = file;
        status = make_bare(bank, codec, err);
    }
    return cli_in_file(cli_input_name(path), status, err);
}

static fmk_status add_entries(job *all, const char *path, const settings *given,
                              const fmk_bank *bank, fmk_error *err)
{
    const bool several = bank->format != FMK_BANK_UNKNOWN && bank->format != FMK_BANK_SAVE_PCM;
    const size_t before = all->count;
    /* A PDX does not say what its entries hold. */
    const int32_t told = all->decode || all->trace || all->unpack ? given->codec : UNSET;
    const int32_t held = given->from != UNSET && given->from < KIND_ADP ? given->from : told;
    for (size_t i = 0; i < bank->count; i++) {
        fmk_bank_entry entry = bank->entries[i];
        if (several && given->entry != UNSET &&
            &bank->entries[i] != fmk_bank_find(bank, (uint32_t)given->entry)) {
            continue;
        }
        if (held != UNSET && bank->format == FMK_BANK_PDX) {
            entry.codec = held == FMK_CODEC_PCM8 ? FMK_CODEC_P8 : (fmk_codec)held;
        } else if (held != UNSET && is_same_family(entry.codec, (fmk_codec)held)) {
            entry.codec = (fmk_codec)held;
        }
        TRY(add_item(all, path, given, &entry, several, err));
    }
    if (all->count > before) {
        return FMK_OK;
    }
    return given->entry == UNSET ? cli_fail(err, FMK_ERR_FORMAT, "%s: the bank holds no samples",
                                            cli_input_name(path))
                                 : cli_fail(err, FMK_ERR_RANGE, "%s: the bank has no entry %u",
                                            cli_input_name(path), (uint32_t)given->entry);
}

static fmk_status add_file(job *all, const char *path, const settings *given, fmk_error *err)
{
    const int32_t kind = kind_of(all, path, given);
    if (kind == KIND_LIST) {
        return cli_fail(err, FMK_ERR_FORMAT, "%s: a list cannot name another list", path);
    }
    if (kind == KIND_SOUND && (all->decode || all->trace || all->list || all->unpack)) {
        return cli_fail(err, FMK_ERR_FORMAT, "%s: expected encoded data, not sound", path);
    }
    if (kind == KIND_SOUND) {
        return add_item(all, path, given, NULL, false, err);
    }
    const size_t first = all->count;
    fmk_bank bank = {0};
    fmk_status status = read_data(&bank, all, path, given, kind, err);
    if (status == FMK_OK) {
        status = add_entries(all, path, given, &bank, err);
    }
    if (all->count > first) {
        all->items[first].bank = bank;
    } else {
        fmk_bank_free(&bank);
    }
    return status;
}

static void note_failure(job *all, fmk_status status, const fmk_error *err)
{
    cli_report(&all->tool, status, err);
    all->failed |= status != FMK_OK;
}

static fmk_status add_line(void *user, const fmk_sample_line *line, fmk_error *err)
{
    job *all = user;
    settings given = all->settings;
    given.from = given.from == KIND_LIST ? UNSET : given.from;
    for (size_t i = 0; i < line->setting_count; i++) {
        TRY(apply_setting(&given, line->settings[i].name, line->settings[i].value, err));
    }
    const size_t first = all->count;
    note_failure(all, add_file(all, line->path, &given, err), err);
    for (size_t i = first; i < all->count && line->numbered; i++) {
        all->items[i].data.number = line->number + (uint32_t)(i - first);
    }
    return FMK_OK;
}

void gather_inputs(job *all)
{
    for (size_t i = 0; i < all->tool.input_count; i++) {
        const char *path = all->tool.inputs[i];
        fmk_error err;
        note_failure(all,
                     kind_of(all, path, &all->settings) == KIND_LIST
                         ? fmk_sample_list_read(path, add_line, all, &err)
                         : add_file(all, path, &all->settings, &err),
                     &err);
    }
}

void free_items(job *all)
{
    for (size_t i = 0; i < all->count; i++) {
        item *each = &all->items[i];
        free(each->path);
        free(each->shown);
        free(each->output);
        fmk_bank_free(&each->bank);
        fmk_sample_free(&each->sample);
    }
    free(all->items);
}
