#pragma once
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef int wint_t;

#define WEOF (-1)

// A char is a whole word, so the functions for strings serve for wide ones too.
#define wcslen strlen
#define wcscmp strcmp
#define wcsncmp strncmp
#define wcscpy strcpy
#define wcsncpy strncpy
#define wcscat strcat
#define wcschr strchr
#define wcsstr strstr
