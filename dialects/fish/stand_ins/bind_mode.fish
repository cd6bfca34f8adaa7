if contains -- "$fish_key_bindings" fish_vi_key_bindings fish_hybrid_key_bindings
    set -g fish_bind_mode insert
else
    set -g fish_bind_mode default
end
