// What the library tells the host about a script's failure, besides its message.
#pragma once

struct lua_State;

// What a failure is about. That decides how much of the machine's state is worth showing.
typedef enum {
    ABOUT_MACHINE, // A routine did not return, or the cause is not known.
    ABOUT_WAIT,    // The program did not do what the script waited for.
    ABOUT_SCRIPT,  // An assertion failed, or the script has a mistake.
} FailureSubject;

// Returns the subject of the first failure since the last call.
FailureSubject bind_take_failure_subject(struct lua_State *lua);
