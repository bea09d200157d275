-- This file marks the project's root: golden/ and msxtest-out/ are beside it, wherever msxtest is
-- run from. It can also give defaults for flags, such as machine = "msx1".
return {}
