// What msxtest does when it is started as a worker process.
#pragma once

#include "runner/worker.h"

extern const WorkerKind batch_worker, check_worker, check_spec_worker, explore_worker;

// This is a ProcessMain.
void worker_main(const Channel *parent, void *inherited);
