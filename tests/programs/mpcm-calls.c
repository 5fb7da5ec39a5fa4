/* mpcm-calls SCRIPT SUMS ADPCM: makes the calls in a script like those of tests/data/mpcm,
 * and writes every block's sums and every sounding block's bytes. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmk/mpcm.h"

enum { MAX_WORDS = 8, MAX_SAMPLES = 16, MAX_BYTES = 4096 };

typedef struct {
    char name[32];
    uint8_t bytes[MAX_BYTES];
    uint32_t size;
} named_data;

typedef struct {
    fmk_mpcm *mpcm;
    FILE *sums, *adpcm;
    named_data data[MAX_SAMPLES];
    size_t data_count;
} player;

static void add_data(player *self, const char *name, const char *hex)
{
    if (self->data_count == MAX_SAMPLES || strlen(hex) / 2 > MAX_BYTES) {
        fputs("too much data\n", stderr);
        exit(1);
    }
    named_data *data = &self->data[self->data_count++];
    snprintf(data->name, sizeof data->name, "%s", name);
    for (; hex[0] != '\0' && hex[1] != '\0'; hex += 2) {
        data->bytes[data->size++] = (uint8_t)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
    }
}

static const named_data *find_data(const player *self, const char *name)
{
    for (size_t i = 0; i < self->data_count; i++) {
        if (strcmp(self->data[i].name, name) == 0) {
            return &self->data[i];
        }
    }
    fprintf(stderr, "no data is named %s\n", name);
    exit(1);
}

static void mix(const player *self, uint32_t blocks)
{
    for (; blocks > 0; blocks--) {
        fmk_mpcm_block block;
        fmk_mpcm_mix(self->mpcm, &block);
        for (size_t i = 0; i < FMK_MPCM_BLOCK_FRAMES; i++) {
            fputc((uint16_t)block.sums[i] & 0xff, self->sums);
            fputc((uint16_t)block.sums[i] >> 8, self->sums);
        }
        fwrite(block.adpcm, 1, block.sounding ? sizeof block.adpcm : 0, self->adpcm);
    }
}

static fmk_status call(player *self, const char *const words[MAX_WORDS], fmk_error *err)
{
    uint32_t n[MAX_WORDS];
    for (size_t i = 0; i < MAX_WORDS; i++) {
        n[i] = (uint32_t)strtol(words[i], NULL, 10);
    }
    const fmk_mpcm_kind kind = (fmk_mpcm_kind)(int32_t)n[2];
    const char *verb = words[0];
    if (strcmp(verb, "pcm") == 0) {
        const named_data *data = find_data(self, words[4]);
        const fmk_mpcm_sample sample = {data->bytes, data->size, kind, (int32_t)n[3],
                                        n[5],        n[6],       n[7]};
        return fmk_mpcm_set_pcm(self->mpcm, n[1], &sample, err);
    }
    if (strcmp(verb, "efct") == 0) {
        const named_data *data = find_data(self, words[4]);
        const fmk_mpcm_effect effect = {data->bytes, data->size, kind, (fmk_mpcm_rate)n[3],
                                        FMK_MPCM_PAN_BOTH};
        return fmk_mpcm_effect_out(self->mpcm, n[1], &effect, NULL, err);
    }
    if (strcmp(verb, "frq") == 0) {
        return fmk_mpcm_set_rate(self->mpcm, n[1], (fmk_mpcm_rate)n[2], err);
    }
    if (strcmp(verb, "pitch") == 0) {
        return fmk_mpcm_set_pitch(self->mpcm, n[1], n[2], err);
    }
    if (strcmp(verb, "vol") == 0) {
        return fmk_mpcm_set_volume(self->mpcm, n[1], n[2], err);
    }
    if (strcmp(verb, "voltbl") == 0) {
        return fmk_mpcm_set_volume_table(self->mpcm, (fmk_mpcm_volume_table)n[1], err);
    }
    if (strcmp(verb, "on") == 0) {
        return fmk_mpcm_key_on(self->mpcm, n[1], err);
    }
    if (strcmp(verb, "off") == 0) {
        return fmk_mpcm_key_off(self->mpcm, n[1], err);
    }
    if (strcmp(verb, "data") == 0) {
        add_data(self, words[1], words[2]);
    } else if (strcmp(verb, "blocks") == 0) {
        mix(self, n[1]);
    } else {
        snprintf(err->message, sizeof err->message, "unknown call '%s'", verb);
        return FMK_ERR_FORMAT;
    }
    return FMK_OK;
}

int main(int argc, char **argv)
{
    static player self;
    static char line[2 * MAX_BYTES + 64];
    FILE *script = argc == 4 ? fopen(argv[1], "r") : NULL;
    if (script == NULL || (self.sums = fopen(argv[2], "wb")) == NULL ||
        (self.adpcm = fopen(argv[3], "wb")) == NULL) {
        fputs("usage: mpcm-calls SCRIPT SUMS ADPCM\n", stderr);
        exit(2);
    }
    fmk_error err;
    fmk_status status = fmk_mpcm_new(&self.mpcm, FMK_MPCM_OUT_15625, &err);
    while (status == FMK_OK && fgets(line, sizeof line, script) != NULL) {
        const char *words[MAX_WORDS];
        for (size_t i = 0; i < MAX_WORDS; i++) {
            const char *word = strtok(i == 0 ? line : NULL, " \r\n");
            words[i] = word == NULL ? "" : word;
        }
        status = call(&self, words, &err);
    }
    if (status != FMK_OK) {
        fprintf(stderr, "%s\n", err.message);
    }
    fmk_mpcm_free(self.mpcm);
    fclose(script);
    return (fclose(self.sums) | fclose(self.adpcm)) != 0 || status != FMK_OK;
}
