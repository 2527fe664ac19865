"""What every layer needs: progress, errors, storage, child processes and kernels."""
