#ifndef FMK_TESTS_MODELS_YM2413_H
#define FMK_TESTS_MODELS_YM2413_H

#include "models/model.h"

extern const chip_model ym2413_model;

#endif
