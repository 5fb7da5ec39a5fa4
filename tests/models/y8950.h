#ifndef FMK_TESTS_MODELS_Y8950_H
#define FMK_TESTS_MODELS_Y8950_H

#include "models/model.h"

extern const chip_model y8950_model;

#endif
