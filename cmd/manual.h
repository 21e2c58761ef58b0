// The man page and shell completion, printed from the tables of commands and options.
#pragma once

void print_man_page(void);
void print_bash_completion(void);
