/* A bank of samples: PDX, ZPD, SAVE PCM, or a memory image's table. */
#include "fmk/bank.h"
#include "harness.h"

static void use_and_free(fmk_bank *bank)
{
    for (const fmk_bank_entry *entry = bank->entries;
         entry != NULL && entry < bank->entries + bank->count; entry++) {
        assert(entry->loop_start <= entry->loop_end && entry->loop_end <= entry->size);
        assert(entry->size == 0 ||
               (entry->data >= bank->file.data &&
                entry->size <= bank->file.size - (size_t)(entry->data - bank->file.data)));
        assert(memchr(entry->name, '\0', sizeof entry->name) != NULL);
    }
    fmk_bytes packed;
    fmk_error err;
    if (fmk_bank_pack(&packed, bank, 1 << 16, &err) == FMK_OK) {
        fmk_bytes_free(&packed);
    }
    fmk_bank_free(bank);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *path = saved_as("input.bank", data, size);
    fmk_bank bank;
    fmk_error err;
    if (fmk_bank_read(&bank, path, size % 4 == 3 ? FMK_BANK_SAVE_PCM : FMK_BANK_UNKNOWN, &err) ==
        FMK_OK) {
        use_and_free(&bank);
    }
    if (fmk_bank_read_image(&bank, path, size % 2 ? "sound.wav" : NULL, &err) == FMK_OK) {
        use_and_free(&bank);
    }
    return 0;
}
