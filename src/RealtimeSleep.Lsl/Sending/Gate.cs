namespace RealtimeSleep.Lsl.Sending;

/// <summary>A condition that tasks can wait for. Its owner sets it under a lock.</summary>
internal sealed class Gate
{
    private volatile TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Opened => _opened.Task;

    public void Set(bool open)
    {
        if (open)
            _opened.TrySetResult();
        else if (_opened.Task.IsCompleted)
            _opened = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
