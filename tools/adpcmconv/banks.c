/* Writing a bank from the items, and unpacking one into files and a list. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "adpcmconv/job.h"
#include "fmk/sample_list.h"
#include "fmk/warn.h"

enum { SMALLEST_RAM = 32 << 10 };

static fmk_bank_format output_bank_format(const job *all)
{
    if (all->format >= KIND_IMAGE) {
        return all->target == TARGET_ROM ? FMK_BANK_ROM : FMK_BANK_RAM;
    }
    return all->format == KIND_PDX    ? FMK_BANK_PDX
           : all->format == KIND_ZPD2 ? FMK_BANK_ZPD2
                                      : FMK_BANK_ZPD3;
}

static fmk_status put_table(const fmk_bank *bank, const fmk_bytes *image, bool c, const char *path,
                            fmk_output *output, fmk_error *err)
{
    char name[NAME_MAX + 1];
    cli_stem(name, sizeof name, strcmp(path, "-") == 0 ? "samples" : path);
    return cli_in_file(path,
                       fmk_bank_write_table(bank, image, c ? FMK_TABLE_C : FMK_TABLE_ASM, name,
                                            fmk_output_file(output), err),
                       err);
}

/* Neither the bank nor its table is put in place until both are made. */
static fmk_status save(const job *all, const fmk_bank *bank, const fmk_bytes *bytes, fmk_error *err)
{
    const char *path = all->tool.output;
    fmk_output *output = NULL;
    fmk_output *table = NULL;
    TRY(fmk_output_open(&output, path, FMK_OUTPUT_SEQUENTIAL, err));
    fmk_status status = FMK_OK;
    if (all->format == KIND_ASM || all->format == KIND_C) {
        status = put_table(bank, bytes, all->format == KIND_C, path, output, err);
    } else {
        fwrite(bytes->data, 1, bytes->size, fmk_output_file(output));
    }
    if (status == FMK_OK && all->table != NULL) {
        status = fmk_output_open(&table, all->table, FMK_OUTPUT_SEQUENTIAL, err);
    }
    if (status == FMK_OK && all->table != NULL) {
        status = put_table(bank, NULL, strcasecmp(cli_extension(all->table), "h") == 0, all->table,
                           table, err);
    }
    status = commit_with_state(all, output, NULL, status, err);
    return commit_with_state(all, table, NULL, status, err);
}

static fmk_status warn_of_losses(job *all, const fmk_bank *bank, size_t size, fmk_error *err)
{
    char message[160];
    if (bank->format == FMK_BANK_RAM && all->memory_bytes == 0 && size > SMALLEST_RAM) {
        snprintf(
            message, sizeof message,
            "the bank takes %zu bytes, and a cartridge may have only %d; state yours with --memory",
            size, SMALLEST_RAM);
        TRY(fmk_diags_warn(all->tool.diags, "sample-memory", all->tool.output, message, err));
    }
    for (size_t i = 0; i < bank->count && bank->format < FMK_BANK_ZPD3; i++) {
        if (bank->entries[i].loop_end > 0) {
            TRY(fmk_diags_warn(all->tool.diags, "loop", all->items[i].shown,
                               "this kind of bank does not store loop points; --stats shows them",
                               err));
        }
    }
    return FMK_OK;
}

fmk_status write_bank(job *all, fmk_error *err)
{
    fmk_bank bank = {
        output_bank_format(all), calloc(all->count, sizeof *bank.entries), all->count, {0}};
    if (bank.entries == NULL) {
        return cli_fail(err, FMK_ERR_NOMEM, "out of memory");
    }
    for (size_t i = 0; i < all->count; i++) {
        bank.entries[i] = all->items[i].data;
    }
    fmk_status status = cli_in_file(all->tool.output,
                                    fmk_bank_pack(&bank.file, &bank, all->memory_bytes, err), err);
    if (status == FMK_OK) {
        status = warn_of_losses(all, &bank, bank.file.size, err);
    }
    if (status == FMK_OK) {
        status = save(all, &bank, &bank.file, err);
    }
    if (status == FMK_OK) {
        print_stats(all, bank.file.size);
    }
    fmk_bytes_free(&bank.file);
    free(bank.entries);
    return status;
}

/* ---- Unpacking */

static void add_setting(fmk_sample_line *line, const char *name, const char *value, bool wanted)
{
    line->settings[line->setting_count].name = name;
    line->settings[line->setting_count].value = value;
    line->setting_count += wanted;
}

static void put_line(const item *each, FILE *file)
{
    const fmk_bank_entry *entry = &each->data;
    char rate[32];
    char note[16];
    char loop[48];
    char passes[16];
    snprintf(rate, sizeof rate, "%.2f", entry->rate_hz);
    snprintf(note, sizeof note, "%d", entry->note);
    snprintf(loop, sizeof loop, "%zu:%zu", entry->loop_start, entry->loop_end);
    snprintf(passes, sizeof passes, "%u", entry->loop_count);
    fmk_sample_line line = {
        .numbered = true, .number = entry->number, .path = strrchr(each->output, '/') + 1};
    add_setting(&line, "from", fmk_codec_name(entry->codec), true);
    add_setting(&line, "in-rate", rate, entry->rate_hz >= 1);
    add_setting(&line, "note", note, entry->note >= 0);
    add_setting(&line, "loop-bytes", loop, entry->loop_end > 0);
    add_setting(&line, "passes", passes, entry->loop_count > 0);
    add_setting(&line, "name", entry->name, entry->name[0] != '\0' || entry->note >= 0);
    fmk_sample_list_write(&line, file);
}

static fmk_status write_entry(item *work, fmk_diags *diags, fmk_error *err)
{
    (void)diags;
    return fmk_file_write(work->output, work->data.data, work->data.size, err);
}

fmk_status unpack_bank(job *all, fmk_error *err)
{
    char stem[NAME_MAX + 1];
    char path[PATH_MAX];
    cli_stem(stem, sizeof stem, strcmp(all->items->path, "-") == 0 ? "stdin" : all->items->path);
    snprintf(path, sizeof path, "%s/%s.txt", all->out_dir, stem);
    protect_inputs(all, path);
    TRY(name_outputs(all, NULL, err));
    run_batch(all, write_entry);
    if (all->failed) {
        return FMK_ERR_DIAGNOSED;
    }
    fmk_output *output = NULL;
    TRY(fmk_output_open(&output, path, FMK_OUTPUT_SEQUENTIAL, err));
    fmk_sample_list_write(NULL, fmk_output_file(output));
    for (size_t i = 0; i < all->count; i++) {
        put_line(&all->items[i], fmk_output_file(output));
    }
    return fmk_output_commit(output, err);
}
