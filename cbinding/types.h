/* Go has no const. These names give the exported functions the prototypes of
 * mincover.h, so that the C compiler checks the header against the code. */
#include "mincover.h"

typedef const char const_char;
typedef const void const_void;
typedef const int32_t const_int32;
