/* Preloaded into the tool, this makes a local disk fail as shared ones do. Only paths that hold FAULT_IN are touched.
 *
 *   FAULT_CALL     write, flush, close, rename, read, open or list
 *   FAULT_AT       which of those calls fails, from 1
 *   FAULT_LASTS    if set, so do all later ones
 *   FAULT_ERRNO    the error; EIO unless set
 *   FAULT_LOCKS    every lock fails with this error; with 0, every lock succeeds, as between hosts under localflock
 *
 * A flush that fails also loses the second half of a Parquet file, as NFS can. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(name) ((typeof(&name))dlsym(RTLD_NEXT, #name))

static char chosen[16], within[4096];
static int calls, at, lasts, error;

/* A test in this process can also set the fault itself. Returns how many calls were counted for the last one. */
int set_fault(const char *call, const char *path, int new_at, int new_error, int new_lasts) {
  int counted = calls;
  chosen[0] = 0;
  strcpy(within, path);
  calls = 0, at = new_at, error = new_error, lasts = new_lasts;
  strcpy(chosen, call);
  return counted;
}

__attribute__((constructor)) static void read_environment(void) {
  if (!getenv("FAULT_CALL")) return;
  int number = getenv("FAULT_ERRNO") ? atoi(getenv("FAULT_ERRNO")) : EIO;
  set_fault(getenv("FAULT_CALL"), getenv("FAULT_IN"), atoi(getenv("FAULT_AT")), number, getenv("FAULT_LASTS") != NULL);
}

static int is_chosen(const char *call) { return !strcmp(chosen, call); }

static int fails(const char *call, const char *path) {
  if (!is_chosen(call) || !strstr(path, within)) return 0;
  int number = __sync_add_and_fetch(&calls, 1);
  if (number < at || (number > at && !lasts)) return 0;
  if (getenv("FAULT_CALL")) syscall(SYS_write, 2, "[fault]\n", 8);
  errno = error;
  return 1;
}

static int fails_on(const char *call, int fd) {
  char link[64], path[4096] = "";
  sprintf(link, "/proc/self/fd/%d", fd);
  return is_chosen(call) && readlink(link, path, sizeof path - 1) > 0 && fails(call, path);
}

static int lose_tail(int fd) {
  int number = errno;
  char head[4] = "";
  struct stat file;
  if (REAL(pread)(fd, head, 4, 0) == 4 && !memcmp(head, "PAR1", 4) && !fstat(fd, &file)) ftruncate(fd, file.st_size / 2);
  errno = number;
  return -1;
}

int fsync(int fd) { return fails_on("flush", fd) ? lose_tail(fd) : REAL(fsync)(fd); }
int fdatasync(int fd) { return fails_on("flush", fd) ? lose_tail(fd) : REAL(fdatasync)(fd); }
int rename(const char *from, const char *to) { return fails("rename", to) ? -1 : REAL(rename)(from, to); }
DIR *opendir(const char *path) { return fails("list", path) ? NULL : REAL(opendir)(path); }
ssize_t write(int fd, const void *data, size_t n) { return fails_on("write", fd) ? -1 : REAL(write)(fd, data, n); }
ssize_t read(int fd, void *data, size_t n) { return fails_on("read", fd) ? -1 : REAL(read)(fd, data, n); }

#define AT_OFFSET(name, call, type) \
  ssize_t name(int fd, type data, size_t n, off_t offset) { return fails_on(call, fd) ? -1 : REAL(name)(fd, data, n, offset); }
AT_OFFSET(pwrite, "write", const void *)
AT_OFFSET(pwrite64, "write", const void *)
AT_OFFSET(pread, "read", void *)
AT_OFFSET(pread64, "read", void *)

int close(int fd) {
  int failed = fails_on("close", fd), number = errno, result = syscall(SYS_close, fd);
  if (failed) errno = number;
  return failed ? -1 : result;
}

#define OPEN(name) int name(const char *path, int flags, ...) { \
  va_list more; va_start(more, flags); int mode = va_arg(more, int); va_end(more); \
  return fails("open", path) ? -1 : REAL(name)(path, flags, mode); }
OPEN(open)
OPEN(open64)

static int lock(void) { return (errno = atoi(getenv("FAULT_LOCKS"))) ? -1 : 0; }

int flock(int fd, int operation) { return getenv("FAULT_LOCKS") ? lock() : REAL(flock)(fd, operation); }

#define CONTROL(name) int name(int fd, int command, ...) { \
  va_list more; va_start(more, command); struct flock *argument = va_arg(more, void *); va_end(more); \
  if (!getenv("FAULT_LOCKS") || (command != F_GETLK && command != F_SETLK)) return REAL(name)(fd, command, argument); \
  if (command == F_GETLK) argument->l_type = F_UNLCK; \
  return lock(); }
CONTROL(fcntl)
CONTROL(fcntl64)
