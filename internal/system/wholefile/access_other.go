//go:build !linux && !windows

package wholefile

import "os"

// takeAccessList does nothing, since Go has no way to these systems' access lists. A new file has its folder's.
func takeAccessList(*os.File, string, bool) bool { return true }
