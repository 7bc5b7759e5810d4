/* Makes the Nth allocation, or the Nth write or sync of a database file, fail. */
#ifndef TESTS_SERVER_FAULTS_H
#define TESTS_SERVER_FAULTS_H

#include <stdbool.h>

enum fault_kind { FAULT_ALLOCATION, FAULT_WRITE };

/* Before SQLite or libevent is used. Allocations are the daemon's own, jansson's, SQLite's and libevent's. */
void faults_install(void);

/* Lets `count` pass and fails the next; if `lasting`, also all after it. */
void faults_arm(enum fault_kind kind, long count, bool lasting);
/* Whether any failed. */
bool faults_disarm(void);

#endif
