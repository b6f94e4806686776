/* How much a window counts against a class: the scaled lead of the best logit over its own. */
static int32_t penalty(saga_value best, saga_value own)
{
    const int64_t scaled = ((int64_t)best - own) * INT64_C(@MULTIPLIER@) >> @SHIFT@;
    return scaled < @LIMIT@ ? (int32_t)scaled : @LIMIT@;
}
