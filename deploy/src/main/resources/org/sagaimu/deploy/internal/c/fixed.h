typedef int@BITS@_t saga_value;
#define SAGA_LOGIT_FRACTION @FRACTION@ /* the fractional bits of a logit */
