#pragma once
#include <stddef.h>

// There is one input and one output; stderr is the output too.
typedef int FILE;
typedef int ssize_t;

#define BUFSIZ 512
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
#define EOF (-1)
#define stdin ((FILE *)1)
#define stdout ((FILE *)2)
#define stderr ((FILE *)3)

int putchar(int c);
int getchar(void);
int puts(const char *text);
int printf(const char *format, ...);
int sprintf(char *buffer, const char *format, ...);
int snprintf(char *buffer, size_t size, const char *format, ...);
int vprintf(const char *format, int *arguments);
int vsprintf(char *buffer, const char *format, int *arguments);
int vsnprintf(char *buffer, size_t size, const char *format, int *arguments);
int scanf(const char *format, ...);
int sscanf(const char *text, const char *format, ...);
int vscanf(const char *format, int *arguments);
int vsscanf(const char *text, const char *format, int *arguments);
void perror(const char *text);

int fputc(int c, FILE *stream);
int fgetc(FILE *stream);
int ungetc(int c, FILE *stream);
int fputs(const char *text, FILE *stream);
char *fgets(char *buffer, int size, FILE *stream);
int fprintf(FILE *stream, const char *format, ...);
int vfprintf(FILE *stream, const char *format, int *arguments);
int fscanf(FILE *stream, const char *format, ...);
int vfscanf(FILE *stream, const char *format, int *arguments);
size_t fwrite(const void *block, size_t size, size_t count, FILE *stream);
size_t fread(void *block, size_t size, size_t count, FILE *stream);
ssize_t getline(char **line, size_t *size, FILE *stream);
int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
int fflush(FILE *stream);
void setbuf(FILE *stream, char *buffer);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);
#define putc fputc
#define getc fgetc
