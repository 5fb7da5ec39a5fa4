#ifndef FMK_TESTS_MODELS_YM2151_H
#define FMK_TESTS_MODELS_YM2151_H

#include "models/model.h"

extern const chip_model ym2151_model;

#endif
