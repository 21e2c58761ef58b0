// The encoders in portable vector code, for any processor.
#include "texture/encode/kernel.h"

#define LANES 4
#include "texture/encode/kernel_body.h"

const Kernel kernel_baseline = {LANES, encode_strip};
