"""What counts as yes and as no at a prompt, in either language."""

YES, NO = ("y", "yes", "д", "да"), ("n", "no", "н", "нет")
YES_OR_ENTER = ("", *YES)
