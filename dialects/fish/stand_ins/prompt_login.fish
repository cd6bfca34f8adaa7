if test -z "$debian_chroot" -a -r /etc/debian_chroot
    read -g debian_chroot </etc/debian_chroot
end

function prompt_login
    set -l host_colour $fish_color_host
    set -q SSH_TTY; and set -q fish_color_host_remote; and set host_colour $fish_color_host_remote
    test -n "$debian_chroot"; and echo -n (set_color yellow)"(chroot:$debian_chroot)"(set_color normal)' '
    echo -ns (set_color $fish_color_user) $USER (set_color normal) @ (set_color $host_colour) (prompt_hostname) (set_color normal)
end
