# Node can make neither a terminal nor a socket of packets, so the tests that need one come here.
#
# usage: terminal.py pty COMMAND STEP...     runs a shell command at a new terminal
#        terminal.py packets COMMAND INPUT   runs it with such sockets as its input and output
#
# A step is `see:TEXT`, which waits for that output, `type:TEXT`, `signal:NAME`, or `mode`, which
# notes whether the terminal is raw. The result is printed as JSON.
import json, os, pty, select, signal, socket, subprocess, sys, termios

PATIENCE_SECONDS = 30


def at_terminal(command, *steps):
    pid, terminal = pty.fork()
    if pid == 0:
        os.execvp("bash", ["bash", "-c", command])
    output, seen, modes = b"", 0, []

    def read():
        nonlocal output
        if not select.select([terminal], [], [], PATIENCE_SECONDS)[0]:
            os.killpg(pid, signal.SIGKILL)
            sys.exit(f"nothing more came after {output[-200:]}")
        try:
            more = os.read(terminal, 65536)
        except OSError:
            more = b""
        output += more
        return more

    def note_mode():
        cooked = termios.ICANON | termios.ECHO | termios.ISIG
        flags = termios.tcgetattr(terminal)[3] & cooked
        modes.append({0: "raw", cooked: "cooked"}.get(flags, "mixed"))

    for step in steps:
        kind, _, text = step.partition(":")
        if kind == "see":
            while output.find(text.encode(), seen) < 0:
                if not read():
                    sys.exit(f"{text!r} never came, in {output[-200:]}")
            seen = output.find(text.encode(), seen) + len(text.encode())
        elif kind == "type":
            os.write(terminal, text.encode())
        elif kind == "signal":
            os.kill(pid, getattr(signal, text))
        else:
            note_mode()
    while read():
        pass
    status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    note_mode()
    ending = signal.Signals(-status).name if status < 0 else status
    return {"status": ending, "output": output.decode(errors="replace"), "modes": modes}


def over_packets(command, text):
    ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
    theirs.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 8192)
    child = subprocess.Popen(command, shell=True, stdin=theirs, stdout=theirs)
    theirs.close()
    if text:
        ours.send(text.encode())
    ours.shutdown(socket.SHUT_WR)
    output = b"".join(iter(lambda: ours.recv(65536), b""))
    return {"status": child.wait(), "output": output.decode()}


print(json.dumps({"pty": at_terminal, "packets": over_packets}[sys.argv[1]](*sys.argv[2:])))
