// kanata took its key names from KMonad, and added to them.
import { aliasTable, kernelKey, plainKey, type Key } from '../shared/keys.js';

const SHARED = aliasTable(`
  enter=ret=return=ent minus=min equal=eql sleep=zzz space=spc pageup=pgup pagedown=pgdn insert=ins delete=del
  volumeup=volu volumedown=voldwn=vold brightnessup=brup=bru brightnessdown=brdown=brdwn=brdn
  leftalt=lalt=alt rightalt=ralt leftshift=lshift=lshft=lsft=shft=sft rightshift=rshift=rshft=rsft
  leftctrl=lctrl=lctl=ctl rightctrl=rctrl=rctl leftmeta=lmeta=lmet=met rightmeta=rmeta=rmet
  compose=comp=cmps=cmp backspace=bks=bspc capslock=caps 102nd=102d=lsgt=nubs forward=fwd scrolllock=scrlck=slck
  wakeup=wkup left=lft right=rght leftbrace=lbrc rightbrace=rbrc semicolon=scln apostrophe=apos=apo grave=grv
  backslash=bksl comma=comm numlock=nlck kpslash=kp/ kpenter=kprt kpplus=kp+ kpasterisk=kp* kpminus=kp- kpdot=kp.
  sysrq=ssrq=sys kbdillumdown=bldn kbdillumup=blup nextsong=next playpause=pp previoussong=prev micmute=micm`);

const KMONAD = aliasTable(`
  print=prnt scrollup=scrup=sup scrolldown=scrdn=sdwn=sdn zenkakuhankaku=zeh muhenkan=muh henkan=hen
  katakanahiragana=kah video_next=videonext video_prev=videoprev brightness_cycle=brightnesscycle
  brightness_auto=brightnesszero display_off=displayoff all_applications=lp=launchpad scale=mctl=missionctrl
  search=spot=spotlight dictate=dict=dictation`);

const KANATA = aliasTable(`
  sysrq=prnt=prtsc=PrintScreen=⎙ compose=menu=apps=ContextMenu=▤=☰ rightalt=altgr=AltRight=⎇›=⌥› kpplus=+=NumpadAdd
  leftbrace={=BracketLeft rightbrace=}=BracketRight 102nd=<=nonusbslash=IntlBackslash backslash=yen yen=¥=IntlYen
  ro=IntlRo pause=break=brk back=bck=BrowserBack forward=BrowserForward numlock=nlk kpcomma=kp,=NumpadComma
  katakanahiragana=kana henkan=cnv=conv=henk=hnk=Convert muhenkan=ncnv=mhnk=NonConvert hangeul=Lang1 hanja=eisu=Lang2
  homepage=hmpg media=mdia player=plyr power=powr clear=clr mail=LaunchMail ejectcd=eject=Eject
  scale=mctl=MissionControl all_applications=lpad=Launchpad search=sls=SpotLightSearch dictate=dtn=Dictation
  do_not_disturb=dnd=DoNotDisturb
  BTN_LEFT=mlft=mouseleft BTN_RIGHT=mrgt=mouseright BTN_MIDDLE=mmid=mousemid BTN_SIDE=mbck=mousebackward
  BTN_EXTRA=mfwd=mouseforward SCROLL_WHEEL_UP=mwu=mousewheelup SCROLL_WHEEL_DOWN=mwd=mousewheeldown
  SCROLL_HWHEEL_LEFT=mwl=mousewheelleft SCROLL_HWHEEL_RIGHT=mwr=mousewheelright
  grave=Backquote apostrophe=Quote dot=Period esc=Escape=⎋ leftshift=ShiftLeft=‹⇧ rightshift=ShiftRight=⇧›
  leftctrl=ControlLeft=‹⎈=‹⌃ rightctrl=ControlRight=⎈›=⌃› leftalt=AltLeft=‹⎇=‹⌥ leftmeta=MetaLeft=‹◆=‹⌘=‹❖
  rightmeta=MetaRight=◆›=⌘›=❖› kpslash=NumpadDivide kpasterisk=NumpadMultiply kpminus=NumpadSubtract
  kpdot=NumpadDecimal mute=VolumeMute=🔇 volumeup=🔊 volumedown=🔉 brightnessup=🔆 brightnessdown=🔅
  nextsong=MediaTrackNext=▶▶ previoussong=MediaTrackPrevious=◀◀ playpause=MediaPlayPause=▶⏸
  backspace=␈=⌫ delete=␡=⌦ tab=⭾=↹ capslock=⇪ enter=⏎=↩=↵=↲=⌤=␤ space=␠=␣ insert=⎀ pageup=⇞ pagedown=⇟
  up=▲=↑ down=▼=↓ left=◀=← right=▶=→ home=⇤=⤒=↖ end=⇥=⤓=↘`).set('kp=', 'clear');

/** Besides its aliases, KMonad knows `KeyCapsLock`, `CapsLock` and `capslock`. */
export function kmonadKey(name: string): Key | undefined {
  const lower = name.toLowerCase();
  if (name.length === 1) return plainKey(name);
  return (
    KMONAD.get(lower) ??
    SHARED.get(name) ??
    kernelKey(name) ??
    kernelKey(lower.replace(/^key/, '').replace(/^missing/, 'CODE_'))
  );
}

/** Besides its aliases, kanata knows the names that browsers use: `KeyA`, `Digit1`, `ArrowUp`, `Numpad0`. */
export function kanataKey(name: string): Key | undefined {
  const bare = name.replace(/^(Key|Digit|Arrow)(?=.)/, '').replace(/^Numpad/, 'kp');
  return KANATA.get(name) ?? SHARED.get(name) ?? plainKey(name) ?? (name.length > 1 ? kernelKey(bare) : undefined);
}
