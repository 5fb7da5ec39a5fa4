#include "support/core_check.h"

#include <stdlib.h>

#include "base/cpu.h"
#include "support/random.h"
#include "support/suite.h"

enum { LARGEST_BLOCK = 700 };

typedef struct {
    const chip_model *model;
    void *plain;
    fmk_chip *cores[FMK_PATH_COUNT]; /* NULL for a path that the processor lacks. */
    uint64_t random;
    size_t frame, changes;
    int16_t last;
} pair;

static void compare_block(pair *both, size_t frames)
{
    const size_t width = fmk_chip_describe(both->model->type)->samples_per_frame;
    int16_t expected[2 * LARGEST_BLOCK] = {0};
    int16_t found[2 * LARGEST_BLOCK];
    for (size_t i = 0; i < frames; i++) {
        both->model->step(both->plain, expected + i * width);
        both->changes += expected[i * width] != both->last;
        both->last = expected[i * width];
    }
    for (fmk_cpu_path path = 0; path < FMK_PATH_COUNT; path++) {
        if (both->cores[path] == NULL) {
            continue;
        }
        fmk_chip_render(both->cores[path], found, frames);
        for (size_t i = 0; i < frames * width; i++) {
            if (found[i] != expected[i]) { /* Check's assertions are slow. */
                ck_abort_msg("frame %zu: the %s core gives %d, and the model %d",
                             both->frame + i / width, fmk_cpu_path_name(path), found[i],
                             expected[i]);
            }
        }
        if (both->model->status != NULL &&
            fmk_chip_status(both->cores[path]) != both->model->status(both->plain)) {
            ck_abort_msg("frame %zu: the core's status is %02Xh, and the model's %02Xh",
                         both->frame + frames - 1, fmk_chip_status(both->cores[path]),
                         both->model->status(both->plain));
        }
    }
    both->frame += frames;
}

static void load_random_memory(pair *both, size_t size)
{
    uint8_t *memory = malloc(size);
    ck_assert_ptr_nonnull(memory);
    for (size_t i = 0; i < size; i++) {
        memory[i] = (uint8_t)random_below(&both->random, 256);
    }
    both->model->load(both->plain, memory, size);
    for (fmk_cpu_path path = 0; path < FMK_PATH_COUNT; path++) {
        if (both->cores[path] != NULL) {
            ASSERT_OK(fmk_chip_load(both->cores[path], 0, memory, size, &err));
        }
    }
    free(memory);
}

void assert_core_equals_model(const core_trial *trial)
{
    pair both = {trial->model, calloc(1, trial->model->state_size), .random = trial->seed};
    ck_assert_ptr_nonnull(both.plain);
    trial->model->reset(both.plain);
    for (fmk_cpu_path path = 0; path < FMK_PATH_COUNT; path++) {
        if (fmk_cpu_has(path)) {
            setenv("FMKIT_CPU", fmk_cpu_path_name(path), 1);
            ASSERT_OK(fmk_chip_new(&both.cores[path], trial->model->type, &err));
        }
    }
    if (trial->memory_size > 0) {
        load_random_memory(&both, trial->memory_size);
    }
    while (both.frame < trial->frames) {
        uint8_t reg = 0;
        uint8_t value = 0;
        trial->choose(&both.random, &reg, &value);
        trial->model->write(both.plain, reg, value);
        for (fmk_cpu_path path = 0; path < FMK_PATH_COUNT; path++) {
            if (both.cores[path] != NULL) {
                fmk_chip_write(both.cores[path], reg, value);
            }
        }
        /* Half of the writes come in bursts, some of them within one frame. */
        const uint32_t longest = random_below(&both.random, 2) ? trial->longest_gap : 2;
        for (uint32_t gap = random_below(&both.random, longest + 1); gap > 0;) {
            const uint32_t size = 1 + random_below(&both.random, LARGEST_BLOCK);
            compare_block(&both, size < gap ? size : gap);
            gap -= size < gap ? size : gap;
        }
    }
    ck_assert_msg(both.changes > 100, "the trial made next to no sound");
    for (fmk_cpu_path path = 0; path < FMK_PATH_COUNT; path++) {
        fmk_chip_free(both.cores[path]);
    }
    free(both.plain);
}
