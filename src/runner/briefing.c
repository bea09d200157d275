#include "runner/briefing.h"

#include <assert.h>

#include "lua/project_machines.h"

#define NOT_STANDARD SIZE_MAX

static size_t standard_number(const Model *model)
{
    for (size_t number = 0; model->system->model(number); number++)
        if (model->system->model(number) == model)
            return number;
    return NOT_STANDARD;
}

// A name is not enough, because a project's model may hide a standard one that a set still has.
void briefing_model(Message *message, const Model **model, ModelFinder *find)
{
    const Model *written = message->is_received ? NULL : *model;
    const char *name = written ? written->name : NULL;
    size_t number = written ? standard_number(written) : NOT_STANDARD;
    message_string(message, &name);
    MESSAGE_VALUE(message, number);
    if (!message->is_received)
        return;
    Error unused;
    const Model *found = name ? find(name, &unused) : NULL;
    assert(found || !name);
    *model = found && number != NOT_STANDARD ? found->system->model(number) : found;
}

static void pass_strings(Message *message, const char **strings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        message_string(message, &strings[i]);
}

static void pass_launch_pointers(Message *message, LaunchOptions *launch)
{
    message_string(message, &launch->args);
    message_string(message, &launch->run);
    message_string(message, &launch->basic);
    pass_strings(message, launch->drives, COUNT_OF(launch->drives));
    message_string(message, &launch->tape);
    message_string_list(message, &launch->environment);
}

void briefing_boot_options(Message *message, BootOptions *options, ModelFinder *find)
{
    MESSAGE_VALUE(message, *options);
    assert(!options->cmos && !options->time_limit); // Only a running test sets these.
    briefing_model(message, &options->model, find);
    pass_strings(message, options->media, COUNT_OF(options->media));
    pass_launch_pointers(message, &options->launch);
    message_string(message, &options->cbios);
    message_string(message, &options->bios_mode);
    message_string_list(message, &options->extensions);
    message_string(message, &options->keyboard);
    message_string(message, &options->kanji);
    message_string(message, &options->sram);
    message_string(message, &options->clock);
    message_string(message, &options->symbols);
    message_string_list(message, &options->allow);
}

void briefing_timeline(Message *message, Timeline *timeline)
{
    MESSAGE_ARRAY(message, timeline->steps, timeline->count);
    for (size_t i = 0; i < timeline->count; i++) {
        message_mutable_string(message, &timeline->steps[i].what);
        message_mutable_string(message, &timeline->steps[i].text);
    }
}

static void pass_settings(Message *message, Settings *settings, ModelFinder *find)
{
    MESSAGE_VALUE(message, *settings);
    message_string(message, &settings->root);
    message_string(message, &settings->golden);
    message_string(message, &settings->only);
    message_string(message, &settings->out);
    pass_strings(message, settings->reports, COUNT_OF(settings->reports));
    message_string(message, &settings->coverage_exclude);
    message_string(message, &settings->include);
    message_string(message, &settings->selection.filter);
    message_string(message, &settings->selection.tags);
    message_string(message, &settings->selection.exclude_tags);
    for (size_t i = 0; i < settings->model_count; i++)
        briefing_model(message, &settings->models[i], find);
    briefing_boot_options(message, &settings->boot, find);
    message_string(message, &settings->command);
}

static void pass_project_machines(Message *message, ProjectMachines *machines)
{
    message_string(message, &machines->script);
    message_string(message, &machines->table);
    MESSAGE_VALUE(message, machines->firmware);
}

void briefing_write_run(Message *message, const Run *run)
{
    ProjectMachines machines = project_machines_recorded();
    Settings settings = *run->settings;
    bool keeps_screens = run->keeps_screens;
    StringList claimed = run->claimed_goldens.sorted;
    settings.is_model = NULL;
    pass_project_machines(message, &machines);
    pass_settings(message, &settings, NULL);
    MESSAGE_VALUE(message, keeps_screens);
    message_string_list(message, &claimed);
}

bool briefing_read_run(Message *message, ModelFinder *find, Settings *settings, Run *run,
                       Error *error)
{
    ProjectMachines machines = {0};
    StringList claimed = {0};
    *run = (Run){.settings = settings};
    pass_project_machines(message, &machines);
    if (!project_machines_define(&machines, error))
        return false;
    pass_settings(message, settings, find);
    MESSAGE_VALUE(message, run->keeps_screens);
    message_string_list(message, &claimed);
    for (size_t i = 0; i < claimed.count; i++)
        string_set_add(&run->claimed_goldens, claimed.items[i]);
    return true;
}
