#ifndef FMK_TESTS_PSG_H
#define FMK_TESTS_PSG_H

#include "models/model.h"

extern const chip_model ay8910_model, ym2149_model;

#endif
