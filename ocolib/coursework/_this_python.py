"""The kernel that lessons are opened and marked with."""

from jupyter_client.kernelspec import KernelSpecManager


class ThisPython(KernelSpecManager):
    """Offers one kernel, the Python that has ocolib, whatever others the user has registered."""

    def _kernel_dirs_default(self) -> list[str]:
        return []
