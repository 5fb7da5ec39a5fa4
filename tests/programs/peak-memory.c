/* peak-memory COMMAND...: runs the command, and prints its peak resident memory in KiB. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    const pid_t child = argc > 1 ? fork() : -1;
    if (child == 0) {
        execvp(argv[1], argv + 1);
        _exit(127);
    }
    int status = 1;
    struct rusage usage = {0};
    if (child > 0 && wait4(child, &status, 0, &usage) == child) {
        printf("%ld\n", usage.ru_maxrss);
    }
    return status != 0;
}
