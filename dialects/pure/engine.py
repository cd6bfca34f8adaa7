"""How pure is loaded, and which variables and styles are its settings."""

from dialects.segments.engine import Engine, Theme

# pure asks git in the background, and draws the prompt again for each answer. These take the worker's place.
_AT_ONCE = """PURE_GIT_PULL=0
async_start_worker async_register_callback async_flush_jobs() { :; }
async_worker_eval() {
  [[ $2 == *renice ]] || prompt_pure_async_callback '[async/eval]' 0 "$(eval ${@:2})"
  PROMPT_PURE_WORKER_GENERATION=$prompt_pure_worker_generation
}
async_job() {
  local answer
  answer=$("${@:2}" 2>/dev/null)
  prompt_pure_async_callback $2 $? "$answer" 0
  return 0
}"""
_LOADING = Theme(
    shell="zsh",
    repository="sindresorhus/pure",
    files=("pure.zsh", "pure.plugin.zsh", "pure.zsh-theme", "prompt_pure_setup"),
    function="prompt_pure_precmd",
    prefix="PURE_",
    functions=r"prompt_pure_\w+",
    other_variables=("VIRTUAL_ENV_DISABLE_PROMPT",),
    context=":prompt:pure",
    early_styles=((":prompt:pure:host", "show"),),
    at_once=_AT_ONCE,
    stop="add-zsh-hook -D precmd 'prompt_pure_*' && add-zsh-hook -D preexec 'prompt_pure_*'",
)
ENGINE = Engine("pure", _LOADING, ".zshrc")
