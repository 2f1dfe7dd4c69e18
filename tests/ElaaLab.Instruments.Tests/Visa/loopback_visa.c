/* A small VISA library for tests. It forwards each session to a SCPI emulator on a loopback port:
 *   USB0::1::2::PORT::INSTR            marks the end of each reply, as a bus does, and hands it over in small pieces
 *   TCPIP::127.0.0.1::PORT::SOCKET     has no such mark, so a read ends only at its count or at the termination character
 * It holds one session at a time, and refuses a second, so a session that is not closed fails the next test. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ERROR(code) ((int32_t)(0xBFFF0000u | (code)))
enum { MANAGER = 7, SESSION = 8, AT_TERMCHAR = 0x3FFF0005, AT_COUNT = 0x3FFF0006, PIECE = 1000 };

static int peer = -1, port, marks_end, timeout_ms, termchar, termchar_on;
static volatile int terminated;
static long position, digits, block_end;

static int32_t connect_peer(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    peer = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(peer, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    position = digits = block_end = 0;
    return connect(peer, (struct sockaddr *)&address, sizeof address) ? ERROR(0x11) : 0;
}

/* Follows a reply byte by byte, and says whether this byte is its last. */
static int ends_reply(uint8_t byte) {
    long at = position++;
    if (at == 0) digits = byte == '#' ? -1 : 0, block_end = 0;
    else if (digits < 0) digits = byte - '0';
    else if (digits > 0 && at <= 1 + digits) block_end = 10 * block_end + byte - '0';
    else if (byte == '\n' && (digits == 0 || at >= 2 + digits + block_end)) return position = 0, 1;
    return 0;
}

int32_t viOpenDefaultRM(uint32_t *manager) { return *manager = MANAGER, 0; }

int32_t viOpen(uint32_t manager, const char *name, uint32_t mode, uint32_t ms, uint32_t *session) {
    marks_end = sscanf(name, "USB0::1::2::%d::INSTR", &port) == 1;
    if (manager != MANAGER || mode != 0 || (!marks_end && sscanf(name, "TCPIP::127.0.0.1::%d::SOCKET", &port) != 1)) return ERROR(0x11);
    if (peer >= 0) return ERROR(0x0F);
    *session = SESSION, timeout_ms = 2000, termchar = termchar_on = terminated = 0;
    return connect_peer();
}

int32_t viClose(uint32_t handle) {
    if (handle == SESSION) close(peer), peer = -1;
    return 0;
}

int32_t viClear(uint32_t session) { return close(peer), connect_peer(); }

int32_t viTerminate(uint32_t session, uint16_t degree, uint32_t job) {
#ifdef STUCK /* as a library whose adapter was unplugged */
    for (;;) pause();
#endif
    return terminated = 1, 0;
}

int32_t viSetAttribute(uint32_t session, uint32_t attribute, uintptr_t value) {
    int *place = attribute == 0x3FFF001A ? &timeout_ms : attribute == 0x3FFF0018 ? &termchar : attribute == 0x3FFF0038 ? &termchar_on : NULL;
    return session == SESSION && place ? (*place = (int)value, 0) : ERROR(0x1D);
}

int32_t viWrite(uint32_t session, const uint8_t *bytes, uint32_t count, uint32_t *done) {
    ssize_t sent = send(peer, bytes, count, MSG_NOSIGNAL);
    return sent < 0 ? ERROR(0xA6) : (*done = (uint32_t)sent, 0);
}

int32_t viRead(uint32_t session, uint8_t *bytes, uint32_t count, uint32_t *done) {
    int waited = 0;
    for (*done = 0; *done < count && (*done < PIECE || !marks_end);) {
        if (poll(&(struct pollfd){peer, POLLIN}, 1, 5) < 1) {
            if (terminated || (waited += 5) >= timeout_ms) return ERROR(terminated ? 0x30 : 0x15);
            continue;
        }
        if (recv(peer, bytes + *done, 1, 0) < 1) return ERROR(0xA6);
        uint8_t byte = bytes[(*done)++];
        if (marks_end && ends_reply(byte)) return 0;
        if (termchar_on && byte == termchar) return AT_TERMCHAR;
    }
    return AT_COUNT;
}

int32_t viStatusDesc(uint32_t session, int32_t status, char text[256]) {
    return strcpy(text, status == ERROR(0x11) ? "The resource is not present." : "Something else."), 0;
}
