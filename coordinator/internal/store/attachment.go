package store

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

// An attachment is bytes that are kept beside one run of a search, such as its record.
// Each part's checksum covers all the parts before it, so parts of two copies can never
// pass for one. A finished copy is named after its last checksum. So the scorings of a
// search share one, and where they disagree, as an unseeded algorithm's do, each has its own.

const (
	// unfinished is the copy of a run that is under way.
	unfinished = 0
	// partBytes is the most in one row of attachments, and about the most that is read at once.
	partBytes = 256 << 10
)

// attachment names one copy.
type attachment struct {
	search string
	run    int
	kind   string
	copy   int64
	// bytes is its size, where that is known.
	bytes int
}

const whereAttachment = ` WHERE search = ? AND run = ? AND kind = ? AND copy = ?`

func (a attachment) key(more ...any) row {
	return append(row{a.search, a.run, a.kind, a.copy}, more...)
}

// position is a place in an attachment, with the checksum of all before it.
type position struct {
	offset   int
	checksum int64
}

func (d *database) startOf(a attachment) position {
	if d.format == 2 {
		return position{0, fields{}.text(a.search).whole(int64(a.run)).checksum()}
	}
	return position{0, fields{}.text(a.kind).whole(int64(a.run)).checksum()}
}

func (p position) after(data []byte) position {
	return position{p.offset + len(data), extendChecksum(p.checksum, data)}
}

// copy names the attachment that ends here.
func (p position) copy() int64 { return p.checksum + 1 }

// attachments is the table, or what stands for it in an older format.
func (d *database) attachments() string {
	switch d.format {
	case 1:
		return `(SELECT '' AS search, 0 AS run, '' AS kind, 0 AS copy, 0 AS start, 0 AS checksum, x'' AS data WHERE false)`
	case 2:
		return `(SELECT key AS search, run, 'record' AS kind, 0 AS copy, start, records.checksum, data FROM cells JOIN records ON cell = id)`
	}
	return "attachments"
}

// attachments lists what the run's row names. In format 2 it has only the size of its record.
func (s *Stored) attachments() (all []attachment) {
	if s.attached == "" && s.RecordBytes > 0 {
		return []attachment{{s.cell.searchKey(), s.Run, cell.Record, unfinished, s.RecordBytes}}
	}
	for entry := range strings.FieldsSeq(s.attached) {
		// The row's checksum has vouched for the form.
		kind, rest, _ := strings.Cut(entry, ":")
		copyText, sizeText, _ := strings.Cut(rest, ":")
		a := attachment{search: s.cell.searchKey(), run: s.Run, kind: kind}
		a.copy, _ = strconv.ParseInt(copyText, 10, 64)
		a.bytes, _ = strconv.Atoi(sizeText)
		all = append(all, a)
	}
	return all
}

func (s *Stored) setAttachments(all []attachment) {
	entries := make([]string, len(all))
	s.RecordBytes = 0
	slices.SortFunc(all, func(a, b attachment) int { return strings.Compare(a.kind, b.kind) })
	for i, a := range all {
		if entries[i] = fmt.Sprintf("%s:%d:%d", a.kind, a.copy, a.bytes); a.kind == cell.Record {
			s.RecordBytes = a.bytes
		}
	}
	s.attached = strings.Join(entries, " ")
}

// attachment has no bytes if the run has none of that kind.
func (s *Stored) attachment(kind string) attachment {
	for _, a := range s.attachments() {
		if a.kind == kind {
			return a
		}
	}
	return attachment{}
}

// Attached yields the kind and size of all that is attached to the run, its record included.
func (s *Stored) Attached(yield func(kind string, bytes int) bool) {
	for _, a := range s.attachments() {
		if !yield(a.kind, a.bytes) {
			return
		}
	}
}

// Share gives the run the attachments and programs of a stored run of the same search.
func (r *Run) Share(twin Stored) { r.shared = &twin }

// attachAll stores those of a finished run's attachments that its row does not name yet, and names them.
func (u *update) attachAll(stored *Stored, run *Run) error {
	if run.Record.Len() == 0 && len(run.attached) == 0 && !u.writer.hasAttachments.Load() {
		return nil
	}
	// Even a run without a record removes the checkpoint of another copy.
	checkpoint := attachment{search: stored.cell.searchKey(), run: run.Run, kind: cell.Record}
	if err := u.removeParts(checkpoint, 0); err != nil {
		return err
	}
	all := stored.attachments()
	for _, kind := range append([]string{cell.Record}, slices.Sorted(maps.Keys(run.attached))...) {
		if kind == "" || strings.ContainsFunc(kind, func(r rune) bool { return (r < 'a' || r > 'z') && r != '-' }) {
			return fmt.Errorf("%.40q is no kind of attachment", kind)
		}
		if data := run.Attachment(kind); data.Len() > 0 && stored.attachment(kind).bytes == 0 {
			u.writer.hasAttachments.Store(true)
			a, err := u.attach(attachment{search: checkpoint.search, run: run.Run, kind: kind}, data)
			if err != nil {
				return err
			}
			all = append(all, a)
		}
	}
	stored.setAttachments(all)
	return nil
}

// attach stores a finished copy, unless the search has that one already, and returns it.
func (t *transaction) attach(a attachment, data *packed.Spool) (attachment, error) {
	end, err := advance(t.startOf(a), data, data.Len())
	if err != nil {
		return a, err
	}
	a.copy, a.bytes = end.copy(), data.Len()
	if stored, err := t.endOf(a); err != nil || stored == end {
		return a, err
	}
	return a, cmp.Or(t.removeParts(a, 0), t.writeParts(a, t.startOf(a), data))
}

// advance sums data from a position up to an offset.
func advance(at position, data *packed.Spool, offset int) (position, error) {
	for at.offset < offset {
		part, err := data.Slice(at.offset, min(offset-at.offset, partBytes))
		if err != nil {
			return at, err
		}
		at = at.after(part)
	}
	return at, nil
}

func (t *transaction) writeParts(a attachment, at position, data *packed.Spool) error {
	for at.offset < data.Len() {
		part, err := data.Slice(at.offset, partBytes)
		if err != nil {
			return err
		}
		start := at.offset
		at = at.after(part)
		err = t.exec(`INSERT INTO attachments (search, run, kind, copy, start, checksum, data) VALUES (?, ?, ?, ?, ?, ?, ?)`, a.key(start, at.checksum, part)...)
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *transaction) removeParts(a attachment, from int) error {
	return t.exec(`DELETE FROM attachments`+whereAttachment+` AND start >= ?`, a.key(from)...)
}

// endOf is zero for a copy that is not stored.
func (t *transaction) endOf(a attachment) (end position, err error) {
	_, err = t.one(`SELECT start + length(data), checksum FROM `+t.attachments()+whereAttachment+` ORDER BY start DESC LIMIT 1`,
		a.key(), row{&end.offset, &end.checksum})
	return end, err
}

var errEnough = errors.New("enough has been read")

// readAttached returns the next of an attachment, or nothing at its end. With damage, it
// also returns what is sound before that.
func (t *transaction) readAttached(a attachment, at *position) (sound []byte, err error) {
	var data sql.RawBytes
	var stored position
	err = t.each(`SELECT start + length(data), checksum, data FROM `+t.attachments()+whereAttachment+` AND start >= ? ORDER BY start`,
		a.key(at.offset), row{&stored.offset, &stored.checksum, &data}, func() error {
			if at.after(data) != stored {
				return damagef("%s does not match its checksum", t.attachmentName(a))
			}
			if *at, sound = stored, append(sound, data...); len(sound) >= partBytes {
				return errEnough
			}
			return nil
		})
	if err == nil || errors.Is(err, errEnough) {
		return sound, nil
	}
	return sound, within(err, t.attachmentName(a))
}

// readSound visits a copy up to its end or any damage, and returns how far that was.
func (t *transaction) readSound(a attachment, visit func(data []byte)) (position, error) {
	for at := t.startOf(a); ; {
		data, err := t.readAttached(a, &at)
		if visit(data); err != nil || len(data) == 0 {
			return at, err
		}
	}
}

// checkWhole checks that a copy which a run names ends where it should.
func (t *transaction) checkWhole(a attachment) error {
	end, err := t.endOf(a)
	if err != nil {
		return within(err, t.attachmentName(a))
	}
	if end.offset != a.bytes || a.copy != unfinished && end.copy() != a.copy {
		return t.errNotWhole(a)
	}
	return nil
}

func (t *transaction) errNotWhole(a attachment) error {
	return damagef("%s is not whole", t.attachmentName(a))
}

func (t *transaction) attachmentName(a attachment) string {
	what := "the record of "
	if a.kind != cell.Record {
		what = fmt.Sprintf("the attachment %.20q of ", a.kind)
	}
	if cells, _ := t.selectCells(`WHERE ? IN (key`+t.since(3, `, search`, ``)+`) LIMIT 1`, a.search); len(cells) > 0 {
		return what + t.runName(cells[0], a.run)
	}
	return fmt.Sprintf("%srun %d of the search %.32s", what, a.run, a.search)
}

// copiesAfter lists up to limit stored copies, in order, from the one after a.
func (t *transaction) copiesAfter(a attachment, limit int) (copies []attachment, err error) {
	err = t.each(`SELECT DISTINCT search, run, kind, copy FROM `+t.attachments()+` WHERE (search, run, kind, copy) > (?, ?, ?, ?)
		ORDER BY search, run, kind, copy LIMIT ?`, a.key(limit), row{&a.search, &a.run, &a.kind, &a.copy}, func() error {
		copies = append(copies, a)
		return nil
	})
	return copies, within(err, "the list of records")
}

// eachCopy visits every stored copy from the one after a, until visit returns errEnough.
func (t *transaction) eachCopy(after attachment, visit func(attachment) error) error {
	for {
		copies, err := t.copiesAfter(after, pageRuns)
		for _, after = range copies {
			if err := cmp.Or(visit(after), t.ctx.Err()); errors.Is(err, errEnough) {
				return nil
			} else if err != nil {
				return err
			}
		}
		if err != nil || len(copies) < pageRuns {
			return err
		}
	}
}
