// msxtest init: writes the first files of a project, from the templates in ci/templates.
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/embedded.h"
#include "base/suggest.h"
#include "commands/boot_text.h"
#include "commands/command.h"
#include "commands/init/first_look.h"
#include "commands/project.h"
#include "formats/media/media_file.h"
#include "golden/portable.h"
#include "image/png.h"
#include "os/path.h"
#include "runner/script_host.h"
#include "runner/settings.h"

#define GOLDEN_NAME "first-screen"

extern const EmbeddedFile templates[];

typedef struct {
    const Invocation *invocation;
    StringList strings; // freed when the command ends
    StringList fields;  // each placeholder, such as "@NAME@", followed by its value
} Setup;

static const char *keep(Setup *setup, char *string)
{
    return string_list_add(&setup->strings, string);
}

static const char *in_root(Setup *setup, const char *path)
{
    return keep(setup, path_join(setup->invocation->settings.root, path));
}

static void set_field(Setup *setup, const char *name, char *value)
{
    string_list_add(&setup->fields, alloc_string(name));
    string_list_add(&setup->fields, value);
}

// Returns the placeholder that `text` starts with, followed by its value; or NULL.
static char *const *field_at(const Setup *setup, const char *text)
{
    for (size_t i = 0; i < setup->fields.count; i += 2) {
        const char *placeholder = setup->fields.items[i];
        if (strncmp(text, placeholder, strlen(placeholder)) == 0)
            return &setup->fields.items[i];
    }
    return NULL;
}

static void fill_in(const Setup *setup, const char *template, Text *out)
{
    while (*template) {
        char *const *field = field_at(setup, template);
        if (field) {
            text_add(out, field[1]);
            template += strlen(field[0]);
        } else {
            text_add_bytes(out, template, 1);
            template += 1;
        }
    }
}

// Tells the user what happens to the file, and returns whether to write it. An existing file is
// never replaced.
static bool announce_file(const char *path)
{
    bool exists = file_exists(path);
    console_say(stdout, exists ? "kept   %s, which already exists" : "wrote  %s", path);
    return !exists;
}

static bool write_template(Setup *setup, const char *template, const char *path, Error *error)
{
    if (!announce_file(path))
        return true;
    Text text = {0};
    fill_in(setup, embedded_text(templates, template), &text);
    bool ok = file_write(path, text.bytes, text.length, error);
    text_free(&text);
    return ok;
}

static bool is_named_as_basic(const char *path)
{
    return path_has_extension(path, ".bas");
}

// Beside another program, a .bas file is mostly its loader or its source.
static bool find_programs(StringList *found, Error *error)
{
    return media_file_find(".", found, NULL, error) &&
           (found->count || file_find(".", is_named_as_basic, found, error));
}

static const char *find_media(Setup *setup, Error *error)
{
    if (setup->invocation->operands.count)
        return setup->invocation->operands.items[0];
    StringList found = {0};
    const char *media = NULL;
    if (find_programs(&found, error) && found.count == 1)
        media = keep(setup, alloc_string(found.items[0]));
    else
        error_set(error,
                  "there are %zu programs under this folder. Name the program to test, as in: "
                  "msxtest init %s",
                  found.count,
                  keep(setup, path_shell_quote(found.count ? found.items[0] : "game.rom")));
    string_list_free(&found);
    return media;
}

// The machine and the C-BIOS go into a new project file. If the project file exists already, they
// go into the spec.
static void set_test_fields(Setup *setup, const char *spec, const char *media,
                            const FirstLook *look)
{
    const Settings *settings = &setup->invocation->settings;
    const char *relative = keep(setup, path_relative(keep(setup, path_folder(spec)), media));
    Text options = {0};
    text_addf(&options, "media = %s", keep(setup, string_quote(relative)));
    if (settings->boot.mappers[0].kind != MAPPER_UNKNOWN)
        text_addf(&options, ", mapper = %s",
                  keep(setup, string_quote(setup->invocation->mapper_name)));
    boot_text_add_launch(&options, &settings->boot.launch, keep(setup, path_folder(spec)));
    bool has_project = file_exists(in_root(setup, PROJECT_FILE));
    if (has_project && setup->invocation->machine_given)
        text_addf(&options, ", machine = \"%s\"", settings->models[0]->name);
    if (has_project)
        text_addf(&options, ", cbios = \"%s\"", settings->boot.cbios);
    if (settings->boot.bios_mode)
        text_addf(&options, ", bios_mode = \"%s\"", settings->boot.bios_mode);
    set_field(setup, "@CBIOS@", string_quote(settings->boot.cbios));
    set_field(setup, "@BOOT@", text_take(&options));
    set_field(setup, "@NAME@", string_quote(path_name(media)));
    set_field(setup, "@MACHINE@", string_quote(settings->models[0]->name));
    set_field(setup, "@LINE@", string_format("%u", look->line));
    set_field(setup, "@WITHIN@", string_format("%" PRIu64, look->within));
    set_field(setup, "@FRAMES@", string_format("%" PRIu64, settings->frames));
}

static void warn_of_name(const char *golden_folder, const char *golden)
{
    PortableNames names = {0};
    Text warnings = {0};
    portable_check(&names, golden_folder, golden, &warnings);
    if (warnings.length)
        console_say(stderr, "%.*s", (int)warnings.length - 1, warnings.bytes);
    text_free(&warnings);
    portable_free(&names);
}

static bool write_tests(Setup *setup, const char *media, const FirstLook *look, Error *error)
{
    const Settings *settings = &setup->invocation->settings;
    const char *name =
        keep(setup, path_slug(keep(setup, path_without_extension(path_name(media)))));
    const char *spec = in_root(setup, keep(setup, string_format("tests/%s" SPEC_ENDING, name)));
    const char *golden =
        keep(setup, string_format("%s/tests/%s/" GOLDEN_NAME ".png",
                                  keep(setup, test_golden_folder(settings)), name));
    bool had_spec = file_exists(spec);
    set_test_fields(setup, spec, media, look);
    if (!write_template(setup, "project.lua", in_root(setup, PROJECT_FILE), error) ||
        !write_template(setup, "gitignore", in_root(setup, ".gitignore"), error) ||
        !write_template(setup, look->is_of_lines ? "basic_spec.lua" : "spec.lua", spec, error))
        return false;
    if (had_spec || !announce_file(golden))
        return true;
    warn_of_name(keep(setup, test_golden_folder(settings)), golden);
    return png_save(golden, &look->picture, error);
}

static bool write_workflow(Setup *setup, bool for_gitlab, Error *error)
{
    const char *source = setup->invocation->source ? setup->invocation->source : MSXTEST_SOURCE_URL;
    const char *path =
        in_root(setup, for_gitlab ? ".gitlab-ci.yml" : ".github/workflows/msxtest.yml");
    bool needs_include = for_gitlab && file_exists(path);
    if (needs_include)
        path = in_root(setup, ".gitlab-ci-msxtest.yml");
    set_field(setup, "@VERSION@", string_quote(MSXTEST_VERSION));
    set_field(setup, "@SOURCE@", string_quote(source));
    if (!write_template(setup, for_gitlab ? "gitlab.yml" : "github.yml", path, error))
        return false;
    console_say(stdout,
                "\nNext: look at the golden, and run 'msxtest'. Before you push, edit %s:", path);
    console_say(stdout,
                "  - add the commands that build your program, unless you commit the built file");
    if (!*source)
        console_say(stdout, "  - set MSXTEST_SOURCE to the URL of msxtest's Git repository");
    if (needs_include)
        console_say(stdout, "Then add 'include: .gitlab-ci-msxtest.yml' to your .gitlab-ci.yml.");
    return true;
}

static ExitStatus look_at(const char *media, const Settings *settings, FirstLook *look,
                          Error *error)
{
    BootOptions options = settings_boot_options(settings, media);
    Session *session = boot_prepare(&options, error);
    if (!session)
        return EXIT_CANNOT_RUN;
    bool ran =
        boot_start(session, error) && first_look(session, MAX(settings->frames, 1), look, error);
    session_release(session);
    if (!ran)
        console_say(stderr, "%s: %s\nNo test of this program could pass, so nothing was written.",
                    media, error->text);
    else if (look->content == LOOK_IS_BLANK)
        console_say(stderr,
                    "warning: the screen stays blank, so the golden does not test much. The "
                    "program may need a key press, more --frames or another --machine.");
    else if (look->content == LOOK_SHOWS_BIOS)
        console_say(stderr, "warning: the screen shows only what the BIOS put there, so the golden "
                            "does not test much. The program may need a key press, more --frames "
                            "or another --machine.");
    else if (!look->is_still)
        console_say(stderr,
                    "The screen never stays still, so the golden is one frame of an animation.");
    return ran ? EXIT_PASSED : EXIT_FAILED;
}

static bool choose_ci(Setup *setup, bool *for_gitlab, Error *error)
{
    enum { GITHUB, GITLAB };
    static const char *const names[] = {[GITHUB] = "github", [GITLAB] = "gitlab", NULL};
    if (!setup->invocation->ci) {
        *for_gitlab = file_exists(in_root(setup, ".gitlab-ci.yml"));
        return true;
    }
    int index = suggest_lookup(setup->invocation->ci, names, "CI system", error);
    *for_gitlab = index == GITLAB;
    return index >= 0;
}

static ExitStatus set_up_project(Setup *setup, FirstLook *look, Error *error)
{
    bool for_gitlab = false;
    if (!choose_ci(setup, &for_gitlab, error))
        return EXIT_CANNOT_RUN;
    const char *media = find_media(setup, error);
    if (!media)
        return EXIT_CANNOT_RUN;
    ExitStatus status = look_at(media, &setup->invocation->settings, look, error);
    if (status != EXIT_PASSED)
        return status;
    if (!write_tests(setup, media, look, error) || !write_workflow(setup, for_gitlab, error))
        return EXIT_CANNOT_RUN;
    return EXIT_PASSED;
}

static ExitStatus run_init(const Invocation *invocation, Error *error)
{
    Setup setup = {invocation};
    FirstLook look = {0};
    ExitStatus status = set_up_project(&setup, &look, error);
    picture_free(&look.picture);
    string_list_free(&setup.strings);
    string_list_free(&setup.fields);
    return status;
}

const Command command_init = {
    .name = "init",
    .operands = "[MEDIA]",
    .summary = "Write a settings file, a first spec with its golden, and a CI workflow.",
    .description = "An existing file is never replaced. You can leave out MEDIA if there is only "
                   "one program under the working directory.",
    .most_operands = 1,
    .flags = "--machine --cbios --bios-mode --mapper --frames --ci --from " LAUNCH_FLAGS,
    .flag_help = HELP_ITEMS({"--frames", "Run the program for this many frames, both in the spec "
                                         "and to choose the golden. The default is 600."}),
    .examples = HELP_ITEMS({"msxtest init game.rom", "Set up tests for this cartridge."},
                           {"msxtest init game.bas", "Set up tests for this BASIC program."},
                           {"msxtest init build/game.rom --machine msx1 --ci gitlab",
                            "Set up tests that run on an MSX1, with a workflow for GitLab."}),
    .run = run_init,
};
