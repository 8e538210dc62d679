/* Go takes its random bytes from bcryptprimitives.dll, which Wine 8 lacks. This stands in for it there. */
__declspec(dllimport) unsigned char SystemFunction036(void *buffer, unsigned long size);

__declspec(dllexport) int ProcessPrng(void *buffer, unsigned long long size) {
    return SystemFunction036(buffer, (unsigned long)size);
}

/* With an entry point of its own it needs no C runtime, which would take minutes to compile. */
int start(void) { return 1; }
