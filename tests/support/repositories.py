"""Git repositories in the states of a working day."""

import subprocess

from translator.rendering.scenes import Scene

START = "git init -q . && git symbolic-ref HEAD refs/heads/main"
COMMIT = f"{START} && echo a >a && echo b >b && git add . && git commit -qm one"
SIDE = (
    f"{COMMIT} && git checkout -qb side && echo s >a && git commit -qam side && echo t >b && git commit -qam '5% more'"
)
FORK = f"{SIDE} && git checkout -q main && echo m >a && git commit -qam main"
ORIGIN = "git remote add origin . && git update-ref refs/remotes/origin/main side"
DETACH = "git checkout -q --detach"
STATES = {
    "unborn": START,
    "staged": f"{COMMIT} && echo c >c && git add c && git mv b d && mkdir sub && ln -s staged/sub ../link",
    "stashed": f"{COMMIT} && echo x >a && git stash -q && rm b && touch new",
    "tagged": f"{COMMIT} && git tag v1 && {DETACH} && git branch -qD main",
    "behind-tip": f"{SIDE} && {DETACH} side~",
    "namesake": f"{COMMIT} && git tag main",
    "diverged": f"{FORK} && {ORIGIN} && git branch -qu origin/main",
    "merging": f"{FORK} && ! git merge -q side",
    "merging-detached": f"{FORK} && {DETACH} && ! git merge -q side",
    "rebasing": f"{FORK} && ! git rebase -q main side",
    "rebasing-detached": f"{FORK} && {DETACH} side && ! git rebase -q main",
    "applying": f"{FORK} && ! git rebase -q --apply main side",
    "applying-detached": f"{FORK} && {DETACH} side && ! git rebase -q --apply main",
    "mailing": f"{FORK} && git format-patch -q -o .git/mail main..side && ! git am -q .git/mail/*",
    "picking": f"{FORK} && ! git cherry-pick main..side",
    "between-picks": f"{FORK} && ! git cherry-pick main..side && git commit -qam mended",
    "reverting": f"{FORK} && ! git revert --no-edit side~ side",
    "bisecting": f"{SIDE} && git bisect start side main",
    "sparse": f"{COMMIT} && git sparse-checkout set sub",
    "bare": "git clone -q --bare ../namesake .",
    "refused": f"{COMMIT} && git config core.repositoryFormatVersion 9",
}
# These are not compared with a real shell, which has no oh-my-zsh or would run the name.
OTHER_STATES = {
    "hostile": f"{COMMIT} && git checkout -qb '$(touch${{IFS}}RAN)%n'",
    "hidden": f"{COMMIT} && git config oh-my-zsh.hide-info 1",
    "shown-again": f"{COMMIT} && rm a && git config oh-my-zsh.hide-dirty 0",
}
EVERYWHERE = [Scene(name, f"states/{name}") for name in STATES] + [
    Scene("inside", "states/staged/sub"),
    Scene("linked", "states/link"),
    Scene("git-folder", "states/staged/.git/refs"),
    Scene("outside", "/usr"),
]


def scenes(*names):
    return [scene for scene in EVERYWHERE if scene.name in names]


def make_repositories(stage):
    for name, commands in (STATES | OTHER_STATES).items():
        folder = stage.home / "states" / name
        if not folder.exists():
            folder.mkdir(parents=True)
            subprocess.run(commands, shell=True, cwd=folder, env=stage.environment, check=True, capture_output=True)
