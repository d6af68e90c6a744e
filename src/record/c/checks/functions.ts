// The functions of the C library that fill memory which the program gives them.

/** The compiler would put code of its own in place of a call, and there would be no call to check. */
export const NOT_INLINED = "strcpy stpcpy strncpy strcat strncat memcpy memmove memset sprintf snprintf".split(" ");
