// The high word of a result of two words.
int __high;

// The floating-point number that is being worked on. Both formats use these, and ieee.h explains them.
int __float_sign;
int __float_exponent;
int __float_high;
int __float_low;
int __float_rest;
