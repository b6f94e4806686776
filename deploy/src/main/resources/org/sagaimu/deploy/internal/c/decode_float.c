/* How much a window counts against a class: the scaled logarithm of the best class's lead over it. */
static int32_t penalty(float best, float own)
{
    const float scaled = @SCALE@ * logf((best + @FLOOR@) / (own + @FLOOR@));
    return scaled < @LIMIT@ ? (int32_t)scaled : @LIMIT@;
}
