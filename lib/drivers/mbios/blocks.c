/* Blocks of sample data to and from the six devices. */
#include "drivers/mbios/state.h"

/* These make a move from main RAM to sample RAM take 34,000 cycles a block. */
enum { CHIP_BYTE_CYCLES = 96, MEMORY_BLOCK_CYCLES = 5844 };

static bool on_chip(uint8_t device)
{
    return device < FMK_MBIOS_MAIN_RAM;
}

static fmk_mbios_chip chip_of(uint8_t device)
{
    return device < FMK_MBIOS_SLAVE_RAM ? FMK_MBIOS_MASTER : FMK_MBIOS_SLAVE;
}

bool fmk_mbios_ready(const fmk_mbios *bios, uint8_t device)
{
    if (!on_chip(device)) {
        return device < FMK_MBIOS_DEVICES;
    }
    return mbios_present(bios, chip_of(device)) && !bios->busy[chip_of(device)];
}

size_t fmk_mbios_byte_address(const fmk_mbios_pdb *pdb)
{
    return (size_t)pdb->address * (pdb->device == FMK_MBIOS_MAIN_RAM ? 1 : FMK_MBIOS_BLOCK_SIZE);
}

void fmk_mbios_mask_flags(fmk_mbios *bios, fmk_mbios_chip chip, uint8_t masks)
{
    mbios_chip *state = &bios->work.chips[chip];
    state->r04 = (uint8_t)((state->r04 & 0x63) | masks);
    fmk_mbios_put(bios, chip, 0x04, state->r04);
    state->sampler.stage = MBIOS_IDLE;
    state->sampler.level = MBIOS_ENVELOPE_SILENT;
}

void fmk_mbios_open_device(fmk_mbios *bios, const fmk_mbios_pdb *pdb, bool writing)
{
    if (!on_chip(pdb->device)) {
        return;
    }
    const fmk_mbios_chip chip = chip_of(pdb->device);
    mbios_chip *state = &bios->work.chips[chip];
    state->r08 = pdb->device & 1;
    fmk_mbios_put(bios, chip, 0x08, state->r08);
    fmk_mbios_put_word(bios, chip, 0x09,
                       state->r08 != 0 ? pdb->address * 8U | 0xe000 : pdb->address * 64U);
    fmk_mbios_put_word(bios, chip, 0x0b, 0xffff);
    fmk_mbios_mask_flags(bios, chip, 0);
    state->r07 = writing ? 0x60 : 0x20;
    fmk_mbios_put(bios, chip, 0x07, state->r07);
}

void fmk_mbios_close_device(fmk_mbios *bios, uint8_t device)
{
    if (on_chip(device)) {
        const fmk_mbios_chip chip = chip_of(device);
        fmk_mbios_put(bios, chip, 0x07, bios->work.chips[chip].r07 | 1);
        fmk_mbios_put(bios, chip, 0x07, 0);
        bios->work.chips[chip].r07 = 0;
        fmk_mbios_mask_flags(bios, chip, 0x18);
    }
}

fmk_mbios_result fmk_mbios_read_block(fmk_mbios *bios, const fmk_mbios_pdb *from,
                                      uint8_t block[FMK_MBIOS_BLOCK_SIZE])
{
    mbios_enter(bios);
    if (!fmk_mbios_ready(bios, from->device)) {
        return FMK_MBIOS_REFUSED;
    }
    fmk_mbios_open_device(bios, from, false);
    fmk_mbios_peek(bios, from->device, fmk_mbios_byte_address(from), block, FMK_MBIOS_BLOCK_SIZE);
    bios->cycle +=
        on_chip(from->device) ? CHIP_BYTE_CYCLES * FMK_MBIOS_BLOCK_SIZE : MEMORY_BLOCK_CYCLES;
    fmk_mbios_close_device(bios, from->device);
    return FMK_MBIOS_DONE;
}

fmk_mbios_result fmk_mbios_write_block(fmk_mbios *bios, const fmk_mbios_pdb *to,
                                       const uint8_t block[FMK_MBIOS_BLOCK_SIZE])
{
    mbios_enter(bios);
    if (!fmk_mbios_ready(bios, to->device)) {
        return FMK_MBIOS_REFUSED;
    }
    fmk_mbios_open_device(bios, to, true);
    fmk_mbios_poke(bios, to->device, fmk_mbios_byte_address(to), block, FMK_MBIOS_BLOCK_SIZE);
    if (on_chip(to->device)) {
        for (size_t i = 0; i < FMK_MBIOS_BLOCK_SIZE; i++) {
            fmk_mbios_put_after(bios, CHIP_BYTE_CYCLES, chip_of(to->device), 0x0f, block[i]);
        }
    } else {
        bios->cycle += MEMORY_BLOCK_CYCLES;
    }
    fmk_mbios_close_device(bios, to->device);
    return FMK_MBIOS_DONE;
}
