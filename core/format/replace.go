package format

import "mincover/internal/wholefile"

// replace writes a file so that it appears whole or not at all.
var replace = wholefile.Write
