package main

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"sync"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// startChromium starts one that can reach no other host. As root, chromedp turns its sandbox off.
func startChromium(path string) (browser, error) {
	allocator, free := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.Flag("disable-smooth-scrolling", true), chromedp.Flag("hide-scrollbars", false),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)...)
	ctx, quit := chromedp.NewContext(allocator)
	undo = append(undo, quit, free)
	return func(home string, complain func(string)) (window, error) {
		w := &chromiumWindow{}
		w.ctx, w.cancel = chromedp.NewContext(ctx)
		w.watch(home, complain)
		return w, nil
	}, chromedp.Do(ctx)
}

type chromiumWindow struct {
	ctx      context.Context
	cancel   func()
	watchers sync.WaitGroup
}

func (w *chromiumWindow) watch(home string, complain func(string)) {
	messages, requests := chromedp.Console(w.ctx), chromedp.Events(w.ctx, network.RequestWillBeSent)
	w.watchers.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			complain(fmt.Sprint("the console says: ", message))
		}
	})
	w.watchers.Go(func() {
		for request, err := range requests {
			if err != nil {
				return
			}
			to := request.Request.URL
			if scheme, _, _ := strings.Cut(to, ":"); !strings.HasPrefix(to, home) && scheme != "data" && scheme != "blob" && scheme != "about" {
				complain("the page asks for " + to)
			}
		}
	})
}

func (w *chromiumWindow) do(actions ...chromedp.Action[chromedp.Void]) error {
	ctx, cancel := context.WithTimeout(w.ctx, hangLimit)
	defer cancel()
	return chromedp.Do(ctx, actions...)
}

func (w *chromiumWindow) navigate(url string) error { return w.do(chromedp.Navigate(url)) }

func (w *chromiumWindow) evaluate(script string) (json.RawMessage, error) {
	return chromedp.Run(w.ctx, chromedp.Evaluate[json.RawMessage](script, chromedp.EvalAwaitPromise))
}

func (w *chromiumWindow) resize(width, height int) error {
	return w.do(chromedp.EmulateViewport(int64(width), int64(height), chromedp.EmulateTouch))
}

func (w *chromiumWindow) raise() error {
	_, err := chromedp.Call(w.ctx, page.BringToFront, cdp.Empty{})
	return err
}

func (w *chromiumWindow) press(held, keys string) error {
	modifiers := map[string]chromedp.Modifier{control: chromedp.ModifierCtrl, shift: chromedp.ModifierShift}
	return w.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers[held])))
}

func (w *chromiumWindow) click(at point) error { return w.do(chromedp.MouseClickXY(at.X, at.Y)) }

func (w *chromiumWindow) wheel(at point, down float64) error {
	_, err := chromedp.Call(w.ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{
		Type: input.DispatchMouseEventTypeMouseWheel, X: at.X, Y: at.Y, DeltaY: down,
		DeltaX: 1e-9, // a zero would be left out, and is then missed
	})
	return err
}

func (w *chromiumWindow) touch(path ...point) error {
	kind := input.DispatchTouchEventTypeTouchStart
	for _, at := range path {
		finger := []*input.TouchPoint{{X: at.X, Y: at.Y}}
		if _, err := chromedp.Call(w.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: finger}); err != nil {
			return err
		}
		kind = input.DispatchTouchEventTypeTouchMove
	}
	_, err := chromedp.Call(w.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: input.DispatchTouchEventTypeTouchEnd})
	return err
}

func (w *chromiumWindow) close() {
	w.cancel()
	w.watchers.Wait()
}
