local m=require("msx").boot{media=[==[/tmp/msx-corpus/tbytecreator+MSX-BASIC/edfad908/CART2025.DSK]==],machine="msx1",fail_on="never"}
for _,f in ipairs{} do m:run(f-m:frame()) m:down("space") m:run(6) m:up("space") end
m:run(150-m:frame()) if m:screen()~=require("msx").picture("/tmp/sight-data/held/CART2025-edfa-150.png") then print("DIFF") end
local function t(a,b) print(m:find_text(a) and "OK" or "MISS "..a) if m:find_text(b) then print("WRONG "..b) end
if false then for i=1,#a do local c=a:sub(i,i) if c:find("%d") then for d=0,9 do local o=a:sub(1,i-1)..d..a:sub(i+1) if o~=a and m:find_text(o) then print("ALT "..a.." -> "..o) end end end end end end
t([[FELIZ]],[[FELIX]])
t([[NATAL]],[[FATAL]])
