// Preloaded, this gives a pseudo-terminal the DTR and RTS lines of a serial port, and prints each state that they take.
#include <stdio.h>
#include <sys/syscall.h>
#include <asm/termios.h>

long syscall(long number, ...);

int ioctl(int port, unsigned long request, int *bits)
{
    static int lines;
    int before = lines;
    switch (request)
    {
        case TIOCMGET: *bits = lines; break;
        case TIOCMSET: lines = *bits; break;
        case TIOCMBIS: lines |= *bits; break;
        case TIOCMBIC: lines &= ~*bits; break;
        default: return syscall(SYS_ioctl, port, request, bits);
    }

    if (lines != before) fprintf(stderr, "lines: %c%c\n", lines & TIOCM_DTR ? 'D' : '-', lines & TIOCM_RTS ? 'R' : '-');
    return 0;
}
