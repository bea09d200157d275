#include "commands/worker_main.h"

#include "lua/definitions.h"
#include "runner/spec_worker.h"
#include "systems/registry.h"

void worker_main(const Channel *parent, void *inherited)
{
    static const WorkerKind *const kinds[] = {&spec_worker,       &batch_worker,   &check_worker,
                                              &check_spec_worker, &explore_worker, NULL};
    registry_set_library(definitions_add_library);
    worker_serve(parent, inherited, kinds, registry_find);
}
