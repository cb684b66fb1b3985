package study

// Record returns what a run's evaluations returned. It is empty if that was not kept.
func (o Origin) Record(run int) ([]byte, error) { return o.input.reader.Record(o.Ref.GetKey(), run) }
