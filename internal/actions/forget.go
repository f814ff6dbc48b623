package actions

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"segue/queue"
	"segue/store"
)

// Reasons for which a person has not been forgotten.
var (
	ErrAlreadyForgetting = errors.New("the person is being forgotten already")
	ErrForgetUnfinished  = errors.New("the person's data may have been erased only in part")
)

// forgetting lets one search of the whole store run at a time, and each person wait for it once.
type forgetting struct {
	asked sync.Map // of queue.UserID
	turn  sync.Mutex
}

// Forget erases what is stored about a person, in every guild of every shard.
// It needs no right: nothing that it does is beyond what people may do with their own.
func (s *Service) Forget(ctx context.Context, user queue.UserID) (store.Erasure, error) {
	if _, waiting := s.forgetting.asked.LoadOrStore(user, true); waiting {
		return store.Erasure{}, ErrAlreadyForgetting
	}
	defer s.forgetting.asked.Delete(user)
	s.forgetting.turn.Lock()
	defer s.forgetting.turn.Unlock()

	erased, err := s.Store.ForgetUser(ctx, user, time.Now())
	if err != nil {
		return erased, fmt.Errorf("%w: %w", ErrForgetUnfinished, err)
	}
	if s.UserForgotten != nil {
		s.UserForgotten(user)
	}
	return erased, nil
}
