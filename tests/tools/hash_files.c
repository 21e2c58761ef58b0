// Prints the hash of each file as a manifest gives it, so that a test can forge one.
#include "base/hash.h"
#include "base/os.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    Arena arena = {0};
    Str content;
    int done = 1;
    for (; done < argc && !os_read_file(&arena, str_from(argv[done]), 1 << 30, &content); done++)
        puts(hash_hex(&arena, hash_str(content), 32).ptr);
    arena_free(&arena);
    return done < argc;
}
