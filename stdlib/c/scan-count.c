// scanf's %n, which is apart so that only a program that uses it counts the bytes.
static int taken;

void __scan_count(int change) { taken = change ? taken + change : 0; }
int __scan_counted(void) { return taken; }
