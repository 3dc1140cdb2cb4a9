#pragma once

// The arguments of a variadic function lie at descending addresses.
typedef int *va_list;

#define va_start(list, last) ((void)((list) = (int *)&(last)))
#define va_arg(list, type) ((type)*(__typeof__(type) *)((list) -= sizeof(type)))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)
