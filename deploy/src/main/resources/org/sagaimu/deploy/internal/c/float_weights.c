typedef const float *matrix;
#define VALUES(m) (m)
#define ROW_SCALE(m, row) 1.0f
