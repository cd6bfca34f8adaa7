set tags = ""
foreach name (work home)
    if (-d ~/$name) set tags = "$tags+$name"
end
if ($?VIRTUAL_ENV) set tags = "$tags ($VIRTUAL_ENV:t)"
set prompt = "%Y-%W-%D$tags\n%~%# "
