package store

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unique"

	"google.golang.org/protobuf/proto"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Program describes some user's code. It is stored once, however many runs name it.
type Program struct {
	Digest                       string
	offer, fingerprint, language string
	// description is shared by all the workers that have the same.
	description unique.Handle[string]
}

// NewProgram prepares a description for storing.
func NewProgram(p *v1.Program) (Program, error) {
	encoded, err := proto.MarshalOptions{Deterministic: true}.Marshal(p)
	return Program{programDigest(encoded), p.GetOffer(), p.GetFingerprint(), p.GetLanguage(), unique.Make(string(encoded))}, err
}

func programDigest(description []byte) string {
	sum := sha256.Sum256(description)
	return fmt.Sprintf("%x", sum[:8])
}

// Programs returns the digests of the users' code that took part in the run.
func (s *Stored) Programs() []string { return strings.Fields(s.programs) }

func (u *update) addPrograms(stored *Stored, programs []Program) error {
	var digests []string
	for _, p := range programs {
		digests = append(digests, p.Digest)
		found, err := u.hasProgram(p.Digest)
		if err == nil && !found {
			err = u.exec(`INSERT INTO programs (digest, offer, fingerprint, language, description) VALUES (?, ?, ?, ?, ?)`,
				p.Digest, p.offer, p.fingerprint, p.language, []byte(p.description.Value()))
		}
		if err != nil {
			return err
		}
	}
	stored.programs = strings.Join(digests, " ")
	return nil
}

func (t *transaction) hasProgram(digest string) (bool, error) {
	found, err := t.one(`SELECT 1 FROM programs WHERE digest = ?`, row{digest}, row{new(int)})
	return found, within(err, "the list of programs")
}

func errProgram(digest string) error {
	return damagef("the description of the program %.16s is not what was stored", digest)
}

// selectPrograms returns the programs that some clauses choose.
func (t *transaction) selectPrograms(clauses string, arguments ...any) (all []*v1.Program, err error) {
	var digest string
	var description []byte
	err = t.each(`SELECT digest, description FROM programs `+clauses, arguments, row{&digest, &description}, func() error {
		p := &v1.Program{}
		if programDigest(description) != digest || proto.Unmarshal(description, p) != nil {
			return errProgram(digest)
		}
		all = append(all, p)
		return nil
	})
	return all, within(err, "the list of programs")
}

// Program returns the description of a program that a run names.
func (r *Reader) Program(digest string) (program *v1.Program, err error) {
	err = r.read(func(t *transaction) error {
		found, err := t.selectPrograms(`WHERE digest = ?`, digest)
		if err != nil {
			return err
		}
		if len(found) == 0 {
			return errProgram(digest)
		}
		program = found[0]
		return nil
	})
	return program, err
}

func (t *transaction) checkHasProgram(digest string) error {
	found, err := t.hasProgram(digest)
	if err == nil && !found {
		err = errProgram(digest)
	}
	return err
}

// Offer is what a worker offers it as.
func (p Program) Offer() string { return p.offer }

// Fingerprint is empty if the program names none.
func (p Program) Fingerprint() string { return p.fingerprint }
